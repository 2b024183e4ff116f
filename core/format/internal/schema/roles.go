// Package schema finds out what each column of a table holds: from the caller,
// from the header, or from the values where they leave no doubt.
package schema

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/theseus-bench/theseus/core/internal/clock"
)

// A Role is what a column holds. The empty role is a column that is not used.
type Role string

// The roles.
const (
	Source          Role = "source"
	Target          Role = "target"
	Weight          Role = "weight"
	Sign            Role = "sign"
	Polarity        Role = "polarity"
	Node            Role = "node"
	Community       Role = "community"
	SourceCommunity Role = "source_community"
	TargetCommunity Role = "target_community"
	Time            Role = "time"
	Step            Role = "step"
	Start           Role = "start"
	End             Role = "end"
	Duration        Role = "duration"
	Spells          Role = "spells"
)

// A Kind is what is being read, with the roles that it can use.
type Kind []Role

// The kinds.
var (
	Graph       = Kind{Source, Target, Weight, Sign, Polarity, Time, Step, Start, End, Duration, Spells}
	Communities = Kind{Node, Community, Time, Step, Start, End, Duration, Spells, Source, Target, SourceCommunity, TargetCommunity}
)

// synonyms are column names without case or punctuation. Those after the bar
// count only if no column has one from before it.
var synonyms = map[Role]string{
	Source: "source src from tail u i node1 nodea nodeu nodei id1 n1 vertex1 sourceid srcid fromid fromnode fromnodeid sourcenode sender senderid " +
		"user1 usera userid1 person1 actor1 ego origin caller | a first v1",
	Target: "target dst dest tgt trg to head v j node2 nodeb nodev nodej id2 n2 vertex2 targetid dstid toid tonode tonodeid targetnode receiver receiverid " +
		"recipient destination user2 userb userid2 person2 actor2 alter callee | b second v2",
	Weight:          "weight weights w wt edgeweight | value count counts cnt strength frequency freq amount volume intensity interactions n",
	Sign:            "| sign op operation action event",
	Node:            "node nodeid nodes vertex vertexid | id name user userid person member actor u i v n",
	Community:       "community communities communityid com comm cluster clusterid module partition membership modularityclass | class group block label c",
	SourceCommunity: "sourcecommunity ci classi class1 sourceclass group1 si statusi statusa",
	TargetCommunity: "targetcommunity cj classj class2 targetclass group2 sj statusj statusb",
	Time: "time t timestamp ts unixts unixtime epoch datetime date contacttime times createdat | " +
		"year day month week hour minute seconds period snapshot slice timestep frame wave round when",
	Step:     "step",
	Start:    "start onset begin starttime startdate tstart timestart begintime startstep since started tfrom timefrom validfrom firstseen startyear",
	End:      "end terminus stop endtime enddate tend timeend stoptime endstep until finish ended tto timeto validto lastseen endyear",
	Duration: "duration",
	Spells:   "spells timeset timeinterval interval timestamp timestamps",
}

type meaning struct {
	role Role
	weak bool
}

var meanings = func() map[string][]meaning {
	all := map[string][]meaning{}
	for _, role := range slices.Sorted(maps.Keys(synonyms)) {
		weak := false
		for name := range strings.FieldsSeq(synonyms[role]) {
			if weak = weak || name == "|"; name != "|" {
				all[name] = append(all[name], meaning{role, weak})
			}
		}
	}
	return all
}()

var unitSuffix = regexp.MustCompile(`(?i)[ _(\[]+(ns|us|ms|s|secs?|seconds|mins?|minutes|hours|days|weeks|years)[)\]]?$`)

// TimeUnit returns the unit that the name of a column gives, as "day" and "time_ms" do.
// Unknown is set for periods that are surely not seconds, such as "month" and "wave".
func TimeUnit(name string) (unit string, unknown bool) {
	if m := unitSuffix.FindStringSubmatch(name); m != nil {
		return strings.ToLower(m[1]), false
	}
	if _, ok := clock.Unit(Fold(name)); ok {
		return Fold(name), false
	}
	return "", slices.Contains(strings.Fields("date month period snapshot slice frame wave round"), Fold(name))
}

// Fold drops the case and punctuation of a column name, and its unit.
func Fold(name string) string {
	if at := strings.IndexAny(name, "(["); at > 0 {
		name = name[:at]
	} else if at := strings.LastIndexAny(name, " _"); at > 0 && unitSuffix.MatchString(name[at:]) && isTime(Fold(name[:at])) {
		name = name[:at]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

func isTime(folded string) bool {
	return slices.ContainsFunc(meanings[folded], func(m meaning) bool { return m.role == Time || m.role == Start || m.role == End })
}

// meaningsOf also takes any name that speaks of a weight, such as "total_weight", for one.
func meaningsOf(name string) []meaning {
	folded := Fold(name)
	if meanings[folded] == nil && strings.Contains(folded, string(Weight)) {
		return []meaning{{Weight, true}}
	}
	return meanings[folded]
}

// Named returns the indices of the names that best match a role.
func Named(names []string, role Role) (best []int) {
	strong := false
	for i, name := range names {
		for _, m := range meaningsOf(name) {
			switch {
			case m.role != role:
			case !m.weak && !strong:
				best, strong = []int{i}, true
			case m.weak != strong:
				best = append(best, i)
			}
		}
	}
	return best
}

// Parse reads a role as a user writes it; "" is a column to skip.
func (k Kind) Parse(name string) (Role, error) {
	if name == "" || slices.Contains(k, Role(name)) || completesTime(Role(name)) {
		return Role(name), nil
	}
	for _, role := range k {
		if len(Named([]string{name}, role)) > 0 {
			return role, nil
		}
	}
	return "", fmt.Errorf("columns: unknown role %q; the roles are %s", name, strings.Trim(fmt.Sprint(k), "[]"))
}

// Roles are the roles of a table's columns.
type Roles []Role

// Of returns the column that has one of the given roles, or -1.
func (r Roles) Of(roles ...Role) int {
	return slices.IndexFunc(r, func(role Role) bool { return slices.Contains(roles, role) })
}

// Has reports whether a column has one of the given roles.
func (r Roles) Has(roles ...Role) bool { return r.Of(roles...) >= 0 }

// Timed reports whether rows have times.
func (r Roles) Timed() bool { return r.Has(Time, Step, Start, Spells) }

// Argument returns the argument that asks for these roles.
func (r Roles) Argument() string {
	words := make([]string, len(r))
	for i, role := range r {
		if words[i] = `"` + string(role) + `"`; role == "" {
			words[i] = "None"
		}
	}
	return "columns=[" + strings.Join(words, ", ") + "]"
}

// with returns a copy in which one column has another role.
func (r Roles) with(column int, role Role) Roles {
	changed := slices.Clone(r)
	changed[column] = role
	return changed
}

// check reports roles that are missing, repeated or at odds.
func (r Roles) check(communities bool) error {
	times := 0
	for i, role := range r {
		if role != "" && r.Of(role) != i {
			return fmt.Errorf("two columns have the role %q", role)
		}
		if r[i : i+1].Timed() {
			times++
		}
	}
	needed := Roles{Source, Target}
	if communities && r.Has(SourceCommunity, TargetCommunity) {
		needed = Roles{Source, Target, SourceCommunity, TargetCommunity}
	} else if communities {
		needed = Roles{Node, Community}
	}
	for _, role := range needed {
		if !r.Has(role) {
			return fmt.Errorf("no column has the role %q", role)
		}
	}
	switch {
	case times > 1 || r.Has(End) && r.Has(Duration):
		return fmt.Errorf("give one of time, step, start and spells, and at most one of end and duration")
	case r.Has(End, Duration) && !r.Has(Time, Step, Start):
		return fmt.Errorf("an end or a duration needs a start")
	case r.Has(Sign) && (!r.Has(Time, Step, Start) || r.Has(End, Duration)):
		return fmt.Errorf("a sign needs a time, and no end")
	}
	return nil
}
