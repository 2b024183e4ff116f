package work

import (
	"context"
	"runtime"
	"sync"
	"time"
)

type meterKey struct{}

// A meter counts the processor time of one thread, and what other processes spend for it.
type meter struct {
	clock func() time.Duration // any goroutine may read it

	mu             sync.Mutex
	counted, since time.Duration
	paused         bool
}

func (m *meter) read() time.Duration {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.paused {
		return m.counted
	}
	return m.counted + m.clock() - m.since
}

// limitPoll is how often a meter is held against its limit.
const limitPoll = 50 * time.Millisecond

// Measure calls do with one job, and returns the processor time that it took, however busy
// the machine is. Once that reaches a limit other than 0, do's context ends. Only Linux has
// a clock for this; on other systems, it is the time that passed.
func Measure(ctx context.Context, limit time.Duration, do func(context.Context)) time.Duration {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	m := &meter{clock: threadClock()}
	m.since = m.clock()
	ctx, stop := context.WithCancel(context.WithValue(WithJobs(ctx, 1), meterKey{}, m))
	defer stop()
	if limit > 0 {
		go func() {
			defer stop()
			for ctx.Err() == nil && m.read() < limit {
				time.Sleep(limitPoll)
			}
		}()
	}
	do(ctx)
	return m.read()
}

// Elsewhere pauses the Measure that ctx came from, if any, while work is handed to another
// process. Call resume with the processor time that the work took there.
func Elsewhere(ctx context.Context) (resume func(spent time.Duration)) {
	m, measured := ctx.Value(meterKey{}).(*meter)
	if !measured {
		return func(time.Duration) {}
	}
	counted := m.read()
	m.mu.Lock()
	defer m.mu.Unlock()
	m.counted, m.paused = counted, true
	return func(spent time.Duration) {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.counted, m.since, m.paused = m.counted+spent, m.clock(), false
	}
}
