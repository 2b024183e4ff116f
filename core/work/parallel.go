// Package work carries, in a context, what all long computations share: the
// bound on parallelism, the size limits and the progress reporter. It also
// derives the random streams that keep parallel results reproducible.
package work

import (
	"context"
	"runtime"
	"sync"
)

type poolKey struct{}

// A pool holds one token for each goroutine that may run beside the caller's.
type pool chan struct{}

var defaultPool = make(pool, runtime.GOMAXPROCS(0)-1)

// WithJobs bounds to jobs the goroutines that compute under the returned
// context, however calls nest. Without it the bound is GOMAXPROCS.
func WithJobs(ctx context.Context, jobs int) context.Context {
	return context.WithValue(ctx, poolKey{}, make(pool, max(jobs, 1)-1))
}

// Jobs returns the bound on parallelism under ctx.
func Jobs(ctx context.Context) int { return cap(poolOf(ctx)) + 1 }

func poolOf(ctx context.Context) pool {
	if p, ok := ctx.Value(poolKey{}).(pool); ok {
		return p
	}
	return defaultPool
}

// Each calls do for every i in [0, n), on as many cores as are free. It
// returns the error of the lowest failing index.
func Each(ctx context.Context, n int, do func(i int) error) error {
	worker := func(i int) (struct{}, error) { return struct{}{}, do(i) }
	return Ordered(ctx, n,
		func() func(int) (struct{}, error) { return worker },
		func(int, struct{}) error { return nil })
}

// Ordered computes items 0 to n-1 on as many cores as are free, and hands the
// results to consume one at a time, in order. Each goroutine calls newWorker
// once, to get a function with its own workspace, and calls that function with
// rising indices. The error returned is that of the lowest failing index.
func Ordered[T any](ctx context.Context, n int, newWorker func() func(i int) (T, error), consume func(i int, result T) error) error {
	p := &pipeline[T]{ctx: ctx, pool: poolOf(ctx), end: n, newWorker: newWorker, consume: consume, waiting: map[int]T{}}
	p.run()
	p.helpers.Wait()
	if p.panicked != nil {
		panic(p.panicked)
	}
	return p.err
}

type pipeline[T any] struct {
	ctx       context.Context
	pool      pool
	newWorker func() func(int) (T, error)
	consume   func(int, T) error
	helpers   sync.WaitGroup

	mu       sync.Mutex
	next     int // first index not handed out
	consumed int // first index not consumed
	end      int // n, or the lowest failing index
	waiting  map[int]T
	err      error
	panicked any
}

func (p *pipeline[T]) run() {
	defer p.catch()
	var worker func(int) (T, error)
	for {
		i, ok := p.take()
		if !ok {
			return
		}
		if worker == nil {
			worker = p.newWorker()
		}
		var result T
		err := p.ctx.Err()
		if err == nil {
			result, err = worker(i)
		}
		p.deliver(i, result, err)
	}
}

// catch carries a panic to the calling goroutine, where it can be recovered.
func (p *pipeline[T]) catch() {
	if r := recover(); r != nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.panicked, p.end = r, 0
	}
}

func (p *pipeline[T]) take() (int, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.next >= p.end {
		return 0, false
	}
	p.next++
	if p.next < p.end {
		select {
		case p.pool <- struct{}{}:
			p.helpers.Go(func() {
				defer func() { <-p.pool }()
				p.run()
			})
		default:
		}
	}
	return p.next - 1, true
}

func (p *pipeline[T]) deliver(i int, result T, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err == nil && i != p.consumed {
		p.waiting[i] = result
		return
	}
	for ready := true; ready && i < p.end; result, ready = p.waiting[i] {
		if err == nil {
			delete(p.waiting, i)
			err = p.consume(i, result)
		}
		if err != nil {
			p.end, p.err = i, err
			return
		}
		i++
		p.consumed = i
	}
}
