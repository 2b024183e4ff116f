package work

import (
	"context"
	"testing"
	"time"
)

func TestMeasureCountsWorkAndNotWaiting(t *testing.T) {
	const limit = 60 * time.Millisecond
	waited := Measure(t.Context(), limit, func(ctx context.Context) {
		if time.Sleep(3 * limit); ctx.Err() != nil {
			t.Error("sleeping used up the limit")
		}
	})
	worked := Measure(t.Context(), limit, func(ctx context.Context) {
		for ctx.Err() == nil {
			_ = time.Now()
		}
	})
	if waited >= limit || worked < limit {
		t.Errorf("waiting counted as %v, and working up to the limit as %v", waited, worked)
	}
}

func TestElsewhereReplacesTheCostOfHandingOver(t *testing.T) {
	const handingOver = 50 * time.Millisecond
	got := Measure(t.Context(), 0, func(ctx context.Context) {
		resume, clock := Elsewhere(ctx), threadClock()
		for start := clock(); clock()-start < handingOver; {
			_ = time.Now()
		}
		resume(time.Hour)
	})
	if got < time.Hour || got >= time.Hour+handingOver {
		t.Errorf("got %v, want the hour alone", got)
	}
}
