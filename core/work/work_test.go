package work_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/theseus-bench/theseus/core/work"
)

func TestNestedCallsShareOneBound(t *testing.T) {
	ctx := work.WithJobs(t.Context(), 3)
	var running, calls atomic.Int32
	err := work.Each(ctx, 20, func(int) error {
		return work.Each(ctx, 50, func(int) error {
			defer running.Add(-1)
			if now := running.Add(1); now > 3 {
				return fmt.Errorf("%d at once", now)
			}
			runtime.Gosched()
			calls.Add(1)
			return nil
		})
	})
	if err != nil || calls.Load() != 1000 {
		t.Errorf("%d calls, error %v", calls.Load(), err)
	}
}

func TestOrderedStopsAtTheLowestFailure(t *testing.T) {
	for range 200 {
		var consumed []int
		worker := func(i int) (int, error) {
			if runtime.Gosched(); i >= 5 {
				return 0, fmt.Errorf("item %d", i)
			}
			return i * i, nil
		}
		err := work.Ordered(work.WithJobs(t.Context(), 8), 100, func() func(int) (int, error) { return worker }, func(_, square int) error {
			consumed = append(consumed, square)
			return nil
		})
		if err == nil || err.Error() != "item 5" || !slices.Equal(consumed, []int{0, 1, 4, 9, 16}) {
			t.Fatalf("consumed %v, error %v", consumed, err)
		}
	}
}

func TestCancellationAndLimits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	if err := work.Each(ctx, 1<<40, func(int) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	ctx = work.WithLimit(t.Context(), work.Nodes, 10)
	if err := work.Nodes.Check(ctx, 1e12); work.Nodes.Check(ctx, 10) != nil || err == nil || !strings.Contains(err.Error(), "1000000000000 nodes") {
		t.Errorf("got %v", err)
	}
}

func ExampleEach() {
	draws := make([]int, 3)
	_ = work.Each(work.WithJobs(context.Background(), 2), len(draws), func(i int) error {
		draws[i] = work.Rand(7, uint64(i)).IntN(100) // a stream for each item, whichever core takes it
		return nil
	})
	fmt.Println(draws[2] == work.Rand(7, 2).IntN(100))
	// Output: true
}
