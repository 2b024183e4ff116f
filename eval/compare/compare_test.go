package compare

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
)

// fixed returns a benchmark that ignores its seed, a method that knows its truth, and
// one that knows only the first step.
func fixed(t *testing.T) (b Benchmark, right, frozen Method) {
	t.Helper()
	g, truth, err := Suite("quick")[2].Make(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	answering := func(name string, found *community.Communities) Method {
		return Method{Name: name, Detect: func(ctx context.Context, _ *graph.Graph, _ uint64) (*community.Communities, error) {
			_, err := fmt.Fprintln(Output(ctx), name)
			return found, err
		}}
	}
	b = Benchmark{Name: "fixed", Make: func(context.Context, uint64) (*graph.Graph, *community.Communities, error) {
		return g, truth, nil
	}}
	return b, answering("right", truth), answering("frozen", truth.Pick(make([]int, truth.Len())))
}

func TestTuningChoosesTheBestVariantAndAJournalKeepsVariantsApart(t *testing.T) {
	b, right, frozen := fixed(t)
	mine := Method{Name: "mine", Detect: frozen.Detect, Variants: []Method{frozen, right}}
	var notes []string
	var printed strings.Builder
	journal := sweep.NewJournal(nil)
	results, err := Run(t.Context(), []Method{mine}, []Benchmark{b}, Options{
		Reps: 1, Tune: true, TuneReps: 1, Note: func(note string) { notes = append(notes, note) },
		Sweep: func(ctx context.Context, s sweep.Sweep) (*table.Table, error) {
			s.Journal, s.Output = journal, &printed
			return s.Run(ctx)
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	arguments, _ := columnTexts(results, "arguments")
	scores, _ := results.Floats("score")
	if !slices.Equal(arguments, []string{"", "right"}) || scores[0] > 0.9 || scores[1] < 0.999 {
		t.Errorf("got\n%v", results)
	}
	if want := "frozen\nfrozen\nright\nfrozen\nright\n"; printed.String() != want {
		t.Errorf("the runs printed %q, want %q", &printed, want)
	}
	if len(notes) != 1 || !strings.Contains(notes[0], "same graph for different seeds") {
		t.Errorf("got the notes %q", notes)
	}
}

func TestAMethodsFaultMarksItsRowAndRanksLast(t *testing.T) {
	b, _, frozen := fixed(t)
	failing := func(name string, err error) Method {
		return Method{Name: name, Detect: func(context.Context, *graph.Graph, uint64) (*community.Communities, error) {
			return nil, err
		}}
	}
	methods := []Method{
		failing("error", errors.New("no")), failing("nil", nil), failing("picky", graph.Signed.Within(graph.Plain)), frozen,
	}
	other := b
	other.Name = "other"
	results, err := Run(t.Context(), methods, []Benchmark{b, other}, Options{Reps: 1})
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := columnTexts(results, "status"); !slices.Equal(got[:4], []string{"failed", "failed", "unsupported", "ok"}) {
		t.Errorf("got the statuses %q", got)
	}
	ranking, err := Rank(t.Context(), results, RankOptions{Score: "score"})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(ranking.MeanRanks, []float64{3, 3, 3, 1}) || !slices.Equal(ranking.Failures, []int{2, 2, 2, 0}) {
		t.Errorf("got the ranks %v and the failures %v", ranking.MeanRanks, ranking.Failures)
	}
}

func TestRunRefusesWhatItCannotCompare(t *testing.T) {
	b, right, _ := fixed(t)
	empty := Benchmark{Make: func(context.Context, uint64) (*graph.Graph, *community.Communities, error) { return nil, nil, nil }}
	for want, given := range map[string]struct {
		methods    []Method
		benchmarks []Benchmark
		reps       int
	}{
		"no method":               {nil, []Benchmark{b}, 1},
		"no benchmark":            {[]Method{right}, Suite("slow"), 1},
		`"right" is listed twice`: {[]Method{right, right}, []Benchmark{b}, 1},
		`"fixed" is listed twice`: {[]Method{right}, []Benchmark{b, b}, 1},
		"has no Detect":           {[]Method{{}}, []Benchmark{b}, 1},
		"has no Make":             {[]Method{right}, []Benchmark{{}}, 1},
		"no graph or no truth":    {[]Method{right}, []Benchmark{empty}, 1},
		"got -1 reps":             {[]Method{right}, []Benchmark{b}, -1},
	} {
		_, err := Run(t.Context(), given.methods, given.benchmarks, Options{Reps: given.reps})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
