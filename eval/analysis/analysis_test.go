package analysis

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
)

// The survey has twelve nodes in two cliques, and six waves. From the fourth, nodes 0 to 2 are in the second.
const before, after = "AAAAAABBBBBB ", "BBBAAABBBBBB "

var surveyGroups = strings.Repeat(before, 3) + strings.Repeat(after, 3)

func surveyRows() string {
	var rows strings.Builder
	rows.WriteString("source,target,wave\n")
	for wave, labels := range strings.Fields(surveyGroups) {
		for u := range labels {
			for v := range u {
				if labels[u] == labels[v] {
					fmt.Fprintf(&rows, "%d,%d,%d\n", u, v, wave+1)
				}
			}
		}
	}
	return rows.String()
}

// graded returns communities as Auto would.
func graded(groups string, evidence Evidence, shape string) *community.Communities {
	return fixture.Spelled(groups).WithAbout([]community.Fact{
		{Name: "contrast", Value: 1.72}, {Name: "z", Value: 8.0}, {Name: "shape", Value: shape},
		{Name: "evidence", Value: string(evidence)}, {Name: "method", Value: "bayes"},
	})
}

// refitting is a detector that gives the first result for the whole data, and the second for every refit.
func refitting(whole, refit *community.Communities) Detector {
	return func(_ context.Context, _ *graph.Graph, seed uint64) (*community.Communities, error) {
		if seed != firstDraw(0) {
			return refit, nil
		}
		return whole, nil
	}
}

func always(found *community.Communities) Detector { return refitting(found, found) }

func convinced() Detector { return always(graded(surveyGroups, Strong, "groups")) }

// analyse reads the rows, and makes sure that the analysis can be shown. Without Auto it finds no evidence.
func analyse(t *testing.T, rows string, layout format.Options, o Options) *Analysis {
	t.Helper()
	path := filepath.Join(t.TempDir(), "rows.csv")
	if err := os.WriteFile(path, []byte(rows), 0o600); err != nil {
		t.Fatal(err)
	}
	layout.Account = func(account reading.Account) { o.Accounts = append(o.Accounts, account) }
	s := fixture.Must(format.ReadStream(t.Context(), path, layout))
	if o.Auto == nil {
		o.Auto = always(graded("A", None, "none"))
	}
	a, err := OfStream(t.Context(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	fixture.Must(a.Figures(t.Context(), ShowOptions{}))
	if err := fixture.Must(a.Report(t.Context(), ShowOptions{})).Write(io.Discard); err != nil {
		t.Fatal(err)
	}
	return a
}

func wantWords(t *testing.T, text any, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(fmt.Sprint(text), phrase) {
			t.Errorf("no %q in\n%v", phrase, text)
		}
	}
}

func teams() format.Options {
	return format.Options{NodeTable: &format.NodeTable{Header: []string{"node", "team", "desk"}, Columns: [][]string{
		strings.Fields("0 1 2 3 4 5 6 7 8 9 10 11"),
		strings.Fields("red red red red red red blue blue blue blue blue blue"),
		strings.Fields("a b c d e f g h i j k l"),
	}}}
}

func TestTheFindingsOfASurvey(t *testing.T) {
	var topics []string
	a := analyse(t, surveyRows(), teams(), Options{
		Auto: convinced(), Answered: func(answer Answer) { topics = append(topics, answer.Topic) },
	})
	if want := strings.Fields("read window evidence groups changes nodes confidence"); !slices.Equal(topics, want) {
		t.Errorf("got the topics %v, want %v", topics, want)
	}
	sizes := each(a.Groups, func(g describe.Community) float64 { return g.Size })
	if !slices.Equal(sizes, []float64{7.5, 4.5}) {
		t.Errorf("got groups of the sizes %v", sizes)
	}
	if len(a.Changes) != 1 || a.Changes[0].Step != 3 {
		t.Errorf("got the changes %v, want one at step 3", a.Changes)
	}
	if movers := each(a.movers, func(n describe.Node) int32 { return n.Node }); !slices.Equal(movers, []int32{0, 1, 2}) {
		t.Errorf("got the movers %v", movers)
	}
	if len(a.agreements) != 1 || a.agreements[0].attribute != "team" {
		t.Errorf("got the agreements %v, want the team's alone: each node has a desk of its own", a.agreements)
	}
	if a.activity.busiestStep != 3 || a.activity.mostPairs != 36+3 {
		t.Errorf("got %d pairs at the busiest step, %d", a.activity.mostPairs, a.activity.busiestStep)
	}
	wantWords(t, a.Answers, "At time 4, 3 nodes move from #3/#4 to #6/#7", "most central are 6, 7 and 8.",
		"3 of 12 nodes moved between groups, namely 0 (1 move)", "Pairs meet 1.7 times as often inside", "same group 100% of")
	if picture := fixture.Must(a.Figures(t.Context(), ShowOptions{})).Lead; !strings.HasPrefix(picture.String(), "alluvial") {
		t.Errorf("six waves lead with a %s", picture)
	}
}

func TestANameSuppliesTheFullStop(t *testing.T) {
	var answer Answer
	answer.say("It is %s.", "Roe A.")
	answer.extend("Or %s.", "Bo")
	answer.say("%s", "Wait...")
	if want := []string{"It is Roe A. Or Bo.", "Wait..."}; !slices.Equal(answer.Sentences, want) {
		t.Errorf("got %q, want %q", answer.Sentences, want)
	}
}

func TestEachShapeIsTold(t *testing.T) {
	for _, c := range []struct {
		evidence    Evidence
		shape, want string
	}{
		{Faint, "groups", "tentative"}, {None, "none", "none are drawn"}, {Strong, "gradient", "may be a gradient"},
		{Strong, "passing", "groups are passing"}, {None, "roles", "2 roles: "},
	} {
		o := Options{Auto: always(graded(surveyGroups, c.evidence, c.shape)), Roles: convinced()}
		a := analyse(t, surveyRows(), format.Options{}, o)
		if wantWords(t, a.Answers[2].inBrief().Text, c.want); (len(a.Groups) == 0) != (c.evidence == None) {
			t.Errorf("%+v: got %d groups", c, len(a.Groups))
		}
	}
	finer := fixture.Spelled(strings.Repeat("AAACCCBBBDDD ", 6))
	levels := func(context.Context, *graph.Graph, *community.Communities, uint64) ([]*community.Communities, error) {
		return []*community.Communities{fixture.Spelled(surveyGroups), finer}, nil
	}
	a := analyse(t, surveyRows(), format.Options{}, Options{Auto: convinced(), Levels: levels})
	wantWords(t, a.Answers[3].inBrief().Text, "divide into 4 smaller ones")
}

func TestOnlyWhatRecursInTheRefitsIsTold(t *testing.T) {
	whole := graded(surveyGroups, Strong, "groups")
	a := analyse(t, surveyRows(), format.Options{}, Options{Auto: refitting(whole, fixture.Spelled(strings.Repeat(before, 6)))})
	if len(a.firmGroups()) != 2 || len(a.movers) != 0 || len(a.Changes) != 0 {
		t.Errorf("refits without the move leave %d groups, the movers %v and %v", len(a.firmGroups()), a.movers, a.Changes)
	}
	wantWords(t, a.Answers, "No change of the groups recurs", "No node's move recurs")

	// Which side of a merge keeps its label is no part of it.
	merged := func(groups string) *community.Communities {
		return graded(strings.Repeat(groups, 3)+strings.Repeat("AAAAAAAAAAAA ", 3), Strong, "groups")
	}
	a = analyse(t, surveyRows(), format.Options{}, Options{Auto: refitting(merged("AAAAAAABBBBB "), merged("BBBBBAAAAAAA "))})
	wantWords(t, a.Answers, "merge into one group")

	// Refits that find nothing lower the stability, and leave the verdict alone.
	failed := graded(strings.Repeat("ABCDEFGHIJKL ", 6), None, "none")
	a = analyse(t, surveyRows(), format.Options{}, Options{Auto: refitting(whole, failed)})
	wantWords(t, a.Answers, "communities is strong", "none recurs in most refits", "same group 0% of")
}

func TestAnotherMethodFindsTheGroupsButDoesNotGradeThem(t *testing.T) {
	right, lumped := fixture.Spelled(surveyGroups), fixture.Spelled(strings.ReplaceAll(surveyGroups, "B", "A"))
	faint := always(graded(strings.Repeat(before, 6), Faint, "groups"))
	a := analyse(t, surveyRows(), format.Options{}, Options{Auto: faint, Method: always(right)})
	if !a.Found.Equal(right) || a.Verdict.Evidence != Faint || a.Verdict.ofMethod.Low < 0.3 || len(a.Groups) != 2 {
		t.Errorf("got %s and %d groups, with the gain %+v", a.Verdict.Evidence, len(a.Groups), a.Verdict.ofMethod)
	}
	a = analyse(t, surveyRows(), format.Options{}, Options{Auto: convinced(), Method: always(lumped), MethodName: "lump"})
	if a.Verdict.Evidence != Strong || len(a.Groups) != 0 {
		t.Errorf("a method that predicts nothing gives %s and %d groups", a.Verdict.Evidence, len(a.Groups))
	}
	wantWords(t, a.Answers, "But lump finds no groups that predict")
}

func TestGroupsThatOverlapAreToldWithoutAnAgreement(t *testing.T) {
	for _, groups := range []string{
		strings.ReplaceAll(surveyGroups, "AB", "*B"),
		strings.Replace(surveyGroups, "AB", "*B", 1), // at one step only
		strings.ReplaceAll(surveyGroups, "AB", "*."), // and a node in no group
	} {
		a := analyse(t, surveyRows(), teams(), Options{Auto: convinced(), Method: always(fixture.Spelled(groups))})
		if len(a.Groups) != 2 || len(a.agreements) != 0 {
			t.Errorf("%s: got %d groups and the agreements %v", groups, len(a.Groups), a.agreements)
		}
	}
}

// ofGroups analyses cliques that follow some groups, at steps of so many seconds from midnight.
func ofGroups(t *testing.T, groups string, seconds float64, attributes *graph.Attributes) *Analysis {
	t.Helper()
	found := graded(groups, Strong, "groups")
	builder := graph.NewBuilder(found.Names())
	var spans []graph.Span
	for step := range found.Len() {
		var edges []graph.Edge
		for _, group := range found.Step(step).Groups() {
			for i, u := range group.Nodes {
				for _, v := range group.Nodes[:i] {
					edges = append(edges, graph.Edge{U: v, V: u, Weight: float64(u + v)})
				}
			}
		}
		fixture.Must(0, builder.Add(edges, nil))
		spans = append(spans, graph.Span{Start: seconds * float64(step), End: seconds * float64(step+1)})
	}
	g := fixture.Must(builder.Graph().WithTimes(fixture.Must(graph.NewTimes(spans, graph.Clock{Unit: 1}, nil))))
	o := Options{Auto: always(found), Name: filepath.Join("secret", "rows.csv")}
	return fixture.Must(OfGraph(t.Context(), g.WithAttributes(attributes), o))
}

func TestADailyRhythmIsOneSentenceAndNoChange(t *testing.T) {
	const all, few = "AAAAAAAABBBBBBBBCCCCCCCC ", "AAAAAAAA................ "
	a := ofGroups(t, strings.Repeat(strings.Repeat(few, 2)+strings.Repeat(all, 4)+strings.Repeat(few, 2), 5), 3*3600, nil)
	want := []string{
		"The groups do not change.", "Attendance has a daily rhythm: nodes arrive at about 06:00 and nodes leave at about 18:00.",
	}
	if got := a.Answers[4].Sentences; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if picture := fixture.Must(a.Figures(t.Context(), ShowOptions{})).Lead; !strings.HasPrefix(picture.String(), "temporal") {
		t.Errorf("forty steps of the same nodes lead with a %s", picture)
	}
}

func TestALargeBirthComesBeforeSmallOnesOfAQuietTime(t *testing.T) {
	groups := strings.Repeat("AAAA................................ ", 4) + strings.Repeat("AAAABBBB............................ ", 4) +
		strings.Repeat("AAAABBBBCCCCCCCCCCCCCCCCCCCC........ ", 4) + strings.Repeat("AAAABBBBCCCCCCCCCCCCCCCCCCCCDDDDDDDD ", 4)
	moments := ofGroups(t, groups, 86400, nil).history.moments()
	if got := each(moments, func(m moment) int { return m[0].Count }); !slices.Equal(got, []int{20, 8, 4}) {
		t.Errorf("got births of %v nodes", got)
	}
}

func TestANameColumnStandsInForIdsAndThePathStaysPrivate(t *testing.T) {
	var none *graph.Attributes
	names := map[string]string{"0": "Al", "1": "Bo", "2": "Cy", "3": "Di", "4": "Ed", "5": "Fay"}
	a := ofGroups(t, "AAABBB AAABBB", 86400, none.With("Name", names))
	wantWords(t, a.Answers, "2 groups: Cy/Bo and Fay/Ed.")
	wantWords(t, fixture.Must(a.Report(t.Context(), ShowOptions{})), `"Communities of rows.csv"`)
	classes := map[string]string{"0": "x", "1": "x", "2": "y", "3": "y", "4": "x", "5": "y"}
	wantWords(t, ofGroups(t, "AAABBB AAABBB", 86400, none.With("label", classes)).Answers, "2 groups: #2/#1 and #5/#4.")
}

func TestTheWindowIsChosenOnlyIfThereAreManyTimes(t *testing.T) {
	if a := analyse(t, surveyRows(), format.Options{}, Options{}); a.Steps.Window != "" || a.Graph.Len() != 6 {
		t.Errorf("six waves get the window %q, and %d steps", a.Steps.Window, a.Graph.Len())
	}
	var rows strings.Builder
	rows.WriteString("source,target,time\n")
	for i := range 600 { // each half hour has its own four nodes
		minute := 8*60 + 40 + i/2
		fmt.Fprintf(&rows, "%d,%d,2025-03-03 %02d:%02d:20\n", minute/30*4+i%4, minute/30*4+(i+1)%4, minute/60, minute%60)
	}
	a := analyse(t, rows.String(), format.Options{}, Options{})
	if a.Steps.Window == "" || a.Steps.Origin != "2025-03-03" {
		t.Errorf("got the window %q from %q, want one from midnight", a.Steps.Window, a.Steps.Origin)
	}
	var o Options
	o.Steps.Window = "2h"
	if a = analyse(t, rows.String(), format.Options{}, o); a.input.windows != nil || a.Graph.Len() != 3 {
		t.Errorf("a given window gives %d steps, after %d were tried", a.Graph.Len(), len(a.input.windows))
	}
}

func TestDoubtsAboutTheReadingLeadTheFirstAnswer(t *testing.T) {
	for rows, want := range map[string]string{
		"from,to\nann,bo; di\nbob,cy\n":                    `such as "bo; di", is read as one node`,
		"from,to\nann,NA\nbob,ann\n":                       `pass missing=["NA"]`,
		"from,to,cc\nann,bob,cy\nbob,cy,ann\ncy,ann,bob\n": "names of nodes also stand under",
		"from,to\nAnn,Bob\nANN,Cy\n":                       "Check the file: names that look alike",
	} {
		wantWords(t, analyse(t, rows, format.Options{}, Options{}).Answers[0].inBrief().Text, want)
	}
	read := analyse(t, "from,to,date,room\n1,2,2024-03-04,1\n2,3,2024-03-05,2\n", format.Options{}, Options{}).Answers[0]
	if wantWords(t, read, "Columns not used: room."); read.leading != 1 {
		t.Errorf("a column of numbers gets a false warning:\n%s", read)
	}
}

func TestMethodsSayWhatRan(t *testing.T) {
	o := Options{Auto: convinced(), Version: "1.2", Seed: 77}
	a := analyse(t, surveyRows()+"3,3,1\n", format.Options{}, o)
	wantWords(t, a.Methods(), "Theseus 1.2, with seed 77", "208 rows among 12 nodes", "Dropped: 1 self-loop.",
		"own times gave 6 steps", `"bayes", after Ghasemian et al. (2016)`, `"strong" (z = 8.0)`, "by 20 refits")

	o.Auto, o.Steps.Window = always(graded(before+after, None, "none")), "3"
	o.Method, o.MethodName, o.MethodArguments = always(fixture.Spelled(before+after)), "mine", "omega=2"
	wantWords(t, analyse(t, surveyRows(), format.Options{}, o).Methods(),
		`2 steps with the window "3".`, "with mine (omega=2).", "the groups of mine gained", `communities "none"`)
}

func TestFailuresAreReturned(t *testing.T) {
	g, ungraded := fixture.Cliques(12, 6, 2)
	broken := func(context.Context, *graph.Graph, uint64) (*community.Communities, error) {
		return nil, errors.New("broken")
	}
	for want, o := range map[string]Options{
		"needs Options.Auto": {},
		"does not grade":     {Auto: always(ungraded)},
		"broken":             {Auto: convinced(), Method: broken},
	} {
		_, err := OfGraph(t.Context(), g, o)
		wantWords(t, err, want)
	}
}

func TestPhrases(t *testing.T) {
	for got, want := range map[string]string{
		counted(1, "row"): "1 row", counted(999, "row"): "999 rows", counted(1234567, "row"): "1,234,567 rows",
		listed([]string{"a"}): "a", listed([]string{"a", "b", "c"}): "a, b and c",
		listed([]string{"Roe, Ann", "Bo"}): "Roe, Ann; Bo",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
