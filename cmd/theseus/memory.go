package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

const (
	watchInterval = 100 * time.Millisecond
	// cappedWatchInterval applies under a ulimit, where one allocation too many is fatal at once.
	cappedWatchInterval = 10 * time.Millisecond
	// minCappedBudget lets a small script run in what is mapped already, however tight the ulimit.
	minCappedBudget = 16 << 20
	ballastBytes    = 32 << 20
)

var (
	systemRoot     = os.DirFS("/")
	processUlimits = sync.OnceValue(func() []ulimit { return ulimits(systemRoot) })
)

// physicalBudget is GOMEMLIMIT if that is set, and otherwise most of what Linux
// says that the machine or the control group has.
var physicalBudget = sync.OnceValue(func() memoryLimit {
	if set := debug.SetMemoryLimit(-1); set != math.MaxInt64 {
		return memoryLimit{set, "GOMEMLIMIT"}
	}
	limit := physicalLimit(systemRoot)
	if limit != noMemoryLimit {
		limit.bytes = limit.bytes / 4 * 3
		limit.source += " or GOMEMLIMIT"
	}
	return limit
})

// memoryBudget is what the heap may take. Under a ulimit it is measured anew each
// time, since Starlark may or may not have got the 4 GiB that it reserves for small
// integers, and each new thread of a build with cgo maps up to 72 MiB.
func memoryBudget() memoryLimit {
	budget := physicalBudget()
	for _, limit := range processUlimits() {
		mapped := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
		metrics.Read(mapped)
		available := limit.unmapped(systemRoot) + int64(mapped[0].Value.Uint64())
		budget = budget.orLower(memoryLimit{max(available/4*3, minCappedBudget), limit.source})
	}
	return budget
}

// ballast is never touched, so it takes no real memory. It keeps the collector
// from running hundreds of times a second on the tiny heap of a sweep.
var ballast []byte

func tuneMemory() {
	budget := memoryBudget().bytes
	if budget > 2*ballastBytes && len(processUlimits()) == 0 { // it does take address space
		ballast = make([]byte, ballastBytes)
	}
	debug.SetMemoryLimit(budget)
}

// heapInUse is what the last collection found alive, or else all that is held if
// that is far more: a value that keeps doubling outruns the collector.
func heapInUse() int64 {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(samples)
	live, held := int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())
	if held-held/5 > memoryBudget().bytes {
		live = held
	}
	return live - int64(len(ballast))
}

// watchMemory stops a run with a message before the system kills it without one.
func watchMemory(ctx context.Context, stop context.CancelCauseFunc) {
	interval := watchInterval
	if len(processUlimits()) > 0 {
		interval = cappedWatchInterval
	}
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		used := heapInUse()
		paceCollector(used)
		if tooMuch(used) {
			budget := memoryBudget()
			stop(fmt.Errorf("%w: %d MB are in use, of %d MB allowed (%s sets that)",
				errOutOfMemory, used>>20, budget.bytes>>20, budget.source))
		}
	}
}

// paceCollector keeps a large heap from doubling between collections, unless GOGC
// is set. Such a heap is mostly arrays of numbers, which cost nothing to scan.
func paceCollector(used int64) {
	percent := int32(100)
	if used > 64<<20 {
		percent = 30
	}
	if os.Getenv("GOGC") == "" && collectorPercent.Swap(percent) != percent {
		debug.SetGCPercent(int(percent))
	}
}

var collectorPercent atomic.Int32

func tooMuch(used int64) bool { return used > memoryBudget().bytes/10*9 }

// releaseMemory keeps the garbage of an entry that was stopped from stopping the next.
func releaseMemory() {
	if tooMuch(heapInUse()) {
		debug.FreeOSMemory()
	}
}
