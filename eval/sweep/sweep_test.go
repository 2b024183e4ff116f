package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/table"
)

// counting returns a sweep whose cell i has i%3 rows of awkward values.
func counting(cells int, computed *atomic.Int64) Sweep {
	return Sweep{
		Cells: cells, Key: strconv.Itoa,
		Params: func(cell int) table.Row { return table.Row{{Name: "i", Value: cell}} },
		Compute: func(_ context.Context, cell int) (Result, error) {
			computed.Add(1)
			result := Result{Output: fmt.Sprintf("cell %d\n", cell)}
			for range cell % 3 {
				odd := []any{float64(cell), 1 / float64(cell), math.Inf(-1), math.NaN(), math.Copysign(0, -1), 1e21, int64(math.MinInt64), "inf", "<é\n>", nil, true, []any{}}
				result.Rows = append(result.Rows, table.Row{{Name: "odd", Value: odd}})
			}
			return result, nil
		},
	}
}

// outcomeOf spells out what a sweep prints and returns, with the types.
func outcomeOf(ctx context.Context, t *testing.T, s Sweep) string {
	t.Helper()
	var text strings.Builder
	s.Output = &text
	result, err := s.Run(ctx)
	if err != nil {
		t.Fatal(err)
	}
	for i := range result.Len() {
		row := result.Row(i)
		odd, _ := row[1].Value.([]any)
		for _, value := range odd {
			fmt.Fprintf(&text, "%v %T %v\n", row[0], value, value)
		}
	}
	return text.String()
}

func TestTheOutcomeDoesNotDependOnJobs(t *testing.T) {
	s := counting(60, new(atomic.Int64))
	want := outcomeOf(work.WithJobs(t.Context(), 1), t, s)
	compute := s.Compute
	s.Compute = func(ctx context.Context, cell int) (Result, error) {
		time.Sleep(time.Duration(work.Rand(1, uint64(cell)).IntN(2000)) * time.Microsecond)
		return compute(ctx, cell)
	}
	if got := outcomeOf(work.WithJobs(t.Context(), 8), t, s); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestTheFirstFailureInTheGridIsReported(t *testing.T) {
	var output strings.Builder
	s, laterFailed, mistake := counting(1000, new(atomic.Int64)), make(chan bool), errors.New("mistake")
	s.Output = &output
	s.Compute = func(ctx context.Context, cell int) (Result, error) {
		result := Result{Output: strconv.Itoa(cell)}
		switch cell {
		case 0:
			return result, nil
		case 1:
			<-laterFailed
		case 2:
			close(laterFailed)
		default:
			<-ctx.Done()
		}
		return result, mistake
	}
	_, err := s.Run(work.WithJobs(t.Context(), 4))
	if !errors.Is(err, mistake) || err.Error() != "cell i=1: mistake" || output.String() != "01" {
		t.Errorf("got %v after the output %q", err, &output)
	}
}

func TestProgressCountsWhatTheJournalHas(t *testing.T) {
	s := counting(3, new(atomic.Int64))
	s.Journal = NewJournal(nil)
	outcomeOf(t.Context(), t, s)
	s.Cells = 5
	var reports string
	outcomeOf(work.WithProgress(work.WithJobs(t.Context(), 1), func(_ string, done, total int) { reports += fmt.Sprintf("%d/%d ", done, total) }), t, s)
	if reports != "4/5 5/5 " {
		t.Errorf("got the reports %s", reports)
	}
}

func TestOnlyComputeIsNeeded(t *testing.T) {
	s := Sweep{Cells: 3, Compute: counting(3, new(atomic.Int64)).Compute}
	if result, err := s.Run(t.Context()); err != nil || result.Len() != 3 || len(s.Missing()) != 3 {
		t.Errorf("got %v and %v, with cells %v missing", result, err, s.Missing())
	}
	s.Journal = NewJournal(nil)
	for _, incomplete := range []Sweep{{Cells: 1}, s} {
		if _, err := incomplete.Run(t.Context()); err == nil {
			t.Error("a sweep ran without Compute, or with a Journal and no Key")
		}
	}
}
