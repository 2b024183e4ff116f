package schema

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/theseus-bench/theseus/core/internal/clock"
)

// synonyms lists the folded names that a column of each role may have.
// A weak name, which has other meanings too, counts only if no column has a strong one.
var synonyms = map[Role]struct{ strong, weak string }{
	Source: {
		strong: `source src from tail u i node1 nodea nodeu nodei id1 n1 vertex1 sourceid srcid fromid fromnode
			fromnodeid sourcenode sender senderid user1 usera userid1 person1 actor1 ego origin caller`,
		weak: `a first v1`,
	},
	Target: {
		strong: `target dst dest tgt trg to head v j node2 nodeb nodev nodej id2 n2 vertex2 targetid dstid toid
			tonode tonodeid targetnode receiver receiverid recipient destination user2 userb userid2 person2
			actor2 alter callee`,
		weak: `b second v2`,
	},
	Members: {
		strong: `members authors participants attendees players actors cast characters inventors sponsors
			cosponsors signatories coauthors recipients`,
	},
	Weight: {
		strong: `weight weights w wt edgeweight`,
		weak:   `value count counts cnt strength frequency freq amount volume intensity interactions n`,
	},
	Sign: {
		weak: `sign op operation action event`,
	},
	Node: {
		strong: `node nodeid nodes vertex vertexid`,
		weak:   `id name user userid person member actor u i v n`,
	},
	Community: {
		strong: `community communities communityid com comm cluster clusterid module partition membership
			modularityclass`,
		weak: `class group block label c`,
	},
	SourceCommunity: {
		strong: `sourcecommunity ci classi class1 sourceclass group1 si statusi statusa`,
	},
	TargetCommunity: {
		strong: `targetcommunity cj classj class2 targetclass group2 sj statusj statusb`,
	},
	Time: {
		strong: `time t timestamp ts unixts unixtime epoch datetime date contacttime times createdat`,
		weak:   `year day month week hour minute seconds period snapshot slice timestep frame wave round when`,
	},
	Step: {
		strong: `step`,
	},
	Start: {
		strong: `start onset begin starttime startdate tstart timestart begintime startstep since started tfrom
			timefrom validfrom firstseen startyear`,
	},
	End: {
		strong: `end terminus stop endtime enddate tend timeend stoptime endstep until finish ended tto timeto
			validto lastseen endyear`,
	},
	Duration: {
		strong: `duration`,
	},
	Spells: {
		strong: `spells timeset timeinterval interval timestamp timestamps`,
	},
}

// A meaning is a role that a name may stand for.
type meaning struct {
	role Role
	weak bool
}

// meanings is the inverse of synonyms: it maps a folded name to its roles.
var meanings = func() map[string][]meaning {
	all := map[string][]meaning{}
	for _, role := range slices.Sorted(maps.Keys(synonyms)) {
		for name := range strings.FieldsSeq(synonyms[role].strong) {
			all[name] = append(all[name], meaning{role: role})
		}
		for name := range strings.FieldsSeq(synonyms[role].weak) {
			all[name] = append(all[name], meaning{role: role, weak: true})
		}
	}
	return all
}()

// unitSuffix matches a unit of time at the end of a name, as in "time_ms" and "time (s)".
var unitSuffix = regexp.MustCompile(
	`(?i)[ _(\[]+(ns|us|ms|s|secs?|seconds|mins?|minutes|hours|days|weeks|years)[)\]]?$`)

// periodWords name times that are surely not seconds, but have no fixed length.
var periodWords = strings.Fields("date month period snapshot slice frame wave round")

// TimeUnit returns the unit that the name of a column gives, as "day" and "time_ms" do.
// Unknown is set for periods that are surely not seconds, such as "month" and "wave".
func TimeUnit(name string) (unit string, unknown bool) {
	match := unitSuffix.FindStringSubmatch(name)
	if match != nil {
		return strings.ToLower(match[1]), false
	}
	folded := Fold(name)
	if _, ok := clock.Unit(folded); ok {
		return folded, false
	}
	return "", slices.Contains(periodWords, folded)
}

// Fold drops the case and punctuation of a column name, and its unit.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, withoutUnit(name))
}

// withoutUnit drops whatever is in brackets, and a unit that follows the name of a time.
// So "time_s" loses its last letter, and "node_s" keeps it.
func withoutUnit(name string) string {
	bracket := strings.IndexAny(name, "([")
	if bracket > 0 {
		return name[:bracket]
	}
	gap := strings.LastIndexAny(name, " _")
	if gap > 0 && unitSuffix.MatchString(name[gap:]) && canMean(name[:gap], Time, Start, End, Duration) {
		return name[:gap]
	}
	return name
}

// meaningsOf returns the roles that a name may stand for.
// Any name that speaks of a weight, such as "total_weight", is a weak name for one.
func meaningsOf(name string) []meaning {
	folded := Fold(name)
	if meanings[folded] == nil && strings.Contains(folded, string(Weight)) {
		return []meaning{{role: Weight, weak: true}}
	}
	return meanings[folded]
}

// canMean reports whether a name may stand for one of the given roles.
func canMean(name string, roles ...Role) bool {
	return slices.ContainsFunc(meaningsOf(name), func(m meaning) bool { return slices.Contains(roles, m.role) })
}

// isWeak reports whether a name stands for a role, but has other meanings too.
func isWeak(name string, role Role) bool {
	return slices.Contains(meaningsOf(name), meaning{role, true})
}

// Named returns the indices of the strong names for a role or, if there are none, of the weak ones.
func Named(names []string, role Role) []int {
	var strong, weak []int
	for i, name := range names {
		for _, m := range meaningsOf(name) {
			if m.role == role && m.weak {
				weak = append(weak, i)
			} else if m.role == role {
				strong = append(strong, i)
			}
		}
	}
	if len(strong) > 0 {
		return strong
	}
	return weak
}

// Lookup returns the index of a name, or failing that of one that differs only
// in case or punctuation, or -1.
func Lookup(names []string, name string) int {
	at := slices.Index(names, name)
	if at >= 0 || Fold(name) == "" {
		return at
	}
	return slices.IndexFunc(names, func(other string) bool { return Fold(other) == Fold(name) })
}
