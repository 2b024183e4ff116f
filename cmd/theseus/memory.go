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

// watchMemory stops a run with a message before the system kills it without one.
func watchMemory(ctx context.Context, stop context.CancelCauseFunc) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for first := true; ; first = false {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		metrics.Read(live)
		if used := int64(live[0].Value.Uint64()) - int64(len(ballast)); used > memoryBudget()/10*9 && first {
			debug.FreeOSMemory() // the figure may date from an entry that was stopped
		} else if used > memoryBudget()/10*9 {
			stop(fmt.Errorf("%w: %d MB are in use, of %d MB allowed (GOMEMLIMIT sets that)", errOutOfMemory, used>>20, memoryBudget()>>20))
		}
	}
}
