package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"sync"
	"sync/atomic"
	"time"
)

// memoryBudget is what the heap may take: GOMEMLIMIT if that is set, and otherwise
// most of what Linux says that the machine or its control group has.
var memoryBudget = sync.OnceValue(func() int64 {
	budget := debug.SetMemoryLimit(-1)
	if budget != math.MaxInt64 {
		return budget
	}
	for _, source := range []struct {
		path string
		unit int64
	}{{"/proc/meminfo", 1024}, {"/sys/fs/cgroup/memory.max", 1}} {
		text, _ := os.ReadFile(source.path)
		if size, err := strconv.ParseInt(string(regexp.MustCompile(`\d+`).Find(text)), 10, 64); err == nil {
			budget = min(budget, size*source.unit/4*3)
		}
	}
	return budget
})

// ballast is never touched, so it takes no real memory. It keeps the collector
// from running hundreds of times a second on the tiny heap of a sweep.
var ballast []byte

func tuneMemory() {
	ballast = make([]byte, 32<<20)
	debug.SetMemoryLimit(memoryBudget())
}

// heapInUse is what the last collection found alive, or else all that is held if
// that is far more: a value that keeps doubling outruns the collector.
func heapInUse() int64 {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(samples)
	live, held := int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())
	if held-held/5 > memoryBudget() {
		live = held
	}
	return live - int64(len(ballast))
}

// watchMemory stops a run with a message before the system kills it without one.
func watchMemory(ctx context.Context, stop context.CancelCauseFunc) {
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		used := heapInUse()
		if paceCollector(used); tooMuch(used) {
			stop(fmt.Errorf("%w: %d MB are in use, of %d MB allowed (GOMEMLIMIT sets that)", errOutOfMemory, used>>20, memoryBudget()>>20))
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

func tooMuch(used int64) bool { return used > memoryBudget()/10*9 }

// releaseMemory keeps the garbage of an entry that was stopped from stopping the next.
func releaseMemory() {
	if tooMuch(heapInUse()) {
		debug.FreeOSMemory()
	}
}
