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

// graded returns communities as Auto would, with a gain of 0.1 either side of the given one.
func graded(groups string, evidence Evidence, gain float64) *community.Communities {
	return fixture.Spelled(groups).WithAbout([]community.Fact{
		{Name: "low", Value: gain - 0.1}, {Name: "high", Value: gain + 0.1}, {Name: "gain", Value: gain},
		{Name: "evidence", Value: string(evidence)}, {Name: "method", Value: "bayes"},
	})
}

// inTurn is a detector that gives the results in order, and then keeps to the last.
func inTurn(results ...*community.Communities) Detector {
	return func(context.Context, *graph.Graph, uint64) (*community.Communities, error) {
		found := results[0]
		if len(results) > 1 {
			results = results[1:]
		}
		return found, nil
	}
}

func convinced() Detector {
	return inTurn(graded(surveyGroups, Strong, 0.7), graded(surveyGroups, None, 0))
}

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
		o.Auto = inTurn(graded("A", None, 0))
	}
	a, err := OfStream(t.Context(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	fixture.Must(a.Picture(t.Context(), ShowOptions{}))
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
	if movers := each(a.movers(), func(n describe.Node) int32 { return n.Node }); !slices.Equal(movers, []int32{0, 1, 2}) {
		t.Errorf("got the movers %v", movers)
	}
	if len(a.agreements) != 1 || a.agreements[0].attribute != "team" {
		t.Errorf("got the agreements %v, want the team's alone: each node has a desk of its own", a.agreements)
	}
	if a.activity.busiestStep != 3 || a.activity.mostPairs != 36+3 {
		t.Errorf("got %d pairs at the busiest step, %d", a.activity.mostPairs, a.activity.busiestStep)
	}
	wantWords(t, a.Answers, "At time 4, ", "its core includes 6, 7 and 8.",
		"3 of 12 nodes moved between groups, namely 0 (1 move)", "2.01 times as well")
}

func TestTheVerdictIsAutosUnlessTheShuffleEqualsIt(t *testing.T) {
	for _, c := range []struct {
		data, shuffled     Evidence
		gain, shuffledGain float64
		want               Evidence
	}{
		{Faint, None, 0.05, 0, Faint}, // though the interval reaches below 0
		{Faint, None, 2, 0, Faint},
		{Strong, None, 0.15, 0, Strong},
		{None, None, 2, 0, None},
		{Strong, Faint, 0.7, 0.45, Strong},
		{Strong, Faint, 0.7, 0.55, None},
	} {
		auto := inTurn(graded(surveyGroups, c.data, c.gain), graded(surveyGroups, c.shuffled, c.shuffledGain))
		a := analyse(t, surveyRows(), format.Options{}, Options{Auto: auto})
		if a.Verdict.Evidence != c.want || (len(a.Groups) == 0) != (c.want == None) {
			t.Errorf("%+v: got %s, with %d groups", c, a.Verdict.Evidence, len(a.Groups))
		}
	}
}

func TestAnotherMethodFindsTheGroupsButDoesNotGradeThem(t *testing.T) {
	right, lumped := fixture.Spelled(surveyGroups), fixture.Spelled(strings.ReplaceAll(surveyGroups, "B", "A"))
	faint := inTurn(graded(surveyGroups, Faint, 0.2), graded(surveyGroups, None, 0))
	a := analyse(t, surveyRows(), format.Options{}, Options{Auto: faint, Method: inTurn(right)})
	if a.Found != right || a.Verdict.Evidence != Faint || a.Verdict.method.data.Low < 0.3 || len(a.Groups) != 2 {
		t.Errorf("got %s and %d groups, with the gain %+v", a.Verdict.Evidence, len(a.Groups), a.Verdict.method.data)
	}
	if a.Verdict.outdone() {
		t.Error("the method gains more than Auto, yet is outdone")
	}
	sharp := inTurn(graded(surveyGroups, Strong, 3), graded(surveyGroups, None, 0))
	a = analyse(t, surveyRows(), format.Options{}, Options{Auto: sharp, Method: inTurn(right), MethodName: "mine"})
	wantWords(t, a.Answers, "do better than those of mine: it gains 3.00")
	a = analyse(t, surveyRows(), format.Options{}, Options{Auto: convinced(), Method: inTurn(lumped), MethodName: "lump"})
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
		a := analyse(t, surveyRows(), teams(), Options{Auto: convinced(), Method: inTurn(fixture.Spelled(groups))})
		if len(a.Groups) != 2 || len(a.agreements) != 0 {
			t.Errorf("%s: got %d groups and the agreements %v", groups, len(a.Groups), a.agreements)
		}
	}
}

func TestOneSilenceStandsForAllAndAStepIsOneMoment(t *testing.T) {
	a := Analysis{Changes: []describe.Change{
		{Step: 8, Kind: "silence"}, {Step: 3, Kind: "merge"}, {Step: 16, Kind: "silence"}, {Step: 3, Kind: "move"},
	}}
	moments, silences := a.moments()
	want := []moment{{a.Changes[0]}, {a.Changes[1], a.Changes[3]}}
	if !slices.EqualFunc(moments, want, slices.Equal) || !slices.Equal(silences, []int{16}) {
		t.Errorf("got the moments %v and the later silences %v", moments, silences)
	}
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
		"own times gave 6 steps", `chose the detector "bayes"`, "0.70 (95% interval 0.60 to 0.80), against 0.00", `"strong"`)

	o.Auto, o.Steps.Window = inTurn(graded(before+after, None, 0)), "3"
	o.Method, o.MethodName, o.MethodArguments = inTurn(fixture.Spelled(before+after)), "mine", "omega=2"
	wantWords(t, analyse(t, surveyRows(), format.Options{}, o).Methods(),
		`2 steps with the window "3".`, "with mine (omega=2).", "Over 5 folds, mine gained", `graded "none"`)
}

func TestFailuresAreReturned(t *testing.T) {
	g, ungraded := fixture.Cliques(12, 6, 2)
	broken := func(context.Context, *graph.Graph, uint64) (*community.Communities, error) {
		return nil, errors.New("broken")
	}
	for want, o := range map[string]Options{
		"needs Options.Auto": {},
		"does not grade":     {Auto: inTurn(ungraded)},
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
