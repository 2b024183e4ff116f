// Package sweep computes the cells of a parameter grid in parallel and gathers
// them in a table that does not depend on the number of cores. A Journal lets an
// interrupted sweep go on where it stopped.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/table"
)

// A Result is what one cell gives.
type Result struct {
	Rows []table.Row `json:"rows"`
	// Output is what the cell printed.
	Output string `json:"output,omitempty"`
}

// A Sweep is a list of cells and the way to compute them. Its functions are
// called from several goroutines at once.
type Sweep struct {
	Cells int
	// Params returns the parameters of a cell, which lead each of its rows. A
	// result of the same name replaces a parameter. It may be nil.
	Params func(cell int) table.Row
	// Key identifies a cell in any grid. It is needed only with a Journal.
	Key func(cell int) string
	// Compute may return the output so far together with an error.
	Compute func(ctx context.Context, cell int) (Result, error)
	// Journal, if not nil, supplies the cells that it has and records the others.
	Journal *Journal
	// Output, if not nil, receives the cells' output in grid order.
	Output io.Writer
}

// Run returns the rows of all cells, in order. If cells fail, it returns the
// error of the first in the grid: the cells before it finish, the later ones stop.
func (s Sweep) Run(ctx context.Context) (*table.Table, error) {
	if s.Compute == nil || s.Journal != nil && s.Key == nil {
		return nil, errors.New("a sweep needs Compute, and Key if it has a Journal")
	}
	if s.Params == nil {
		s.Params = func(int) table.Row { return nil }
	}
	var rows []table.Row
	var done atomic.Int64
	running := runningCells{stops: map[int]context.CancelFunc{}, failed: s.Cells}
	if s.Journal != nil {
		done.Store(int64(s.Cells - len(s.Missing())))
	}
	type outcome struct {
		Result
		err error
	}
	worker := func(cell int) (outcome, error) {
		if s.Journal != nil {
			if e, found := s.Journal.latest(s.Key(cell)); found {
				recorderOf(ctx).add(e.Inputs...) // a cell around this sweep depends on them too
				return outcome{Result: e.result()}, nil
			}
		}
		result, err := s.compute(running.start(work.WithProgress(ctx, nil), cell), cell)
		if running.end(cell, err != nil); err == nil {
			err = work.Progress(ctx, "sweep", int(done.Add(1)), s.Cells)
		}
		return outcome{result, err}, nil
	}
	err := work.Ordered(ctx, s.Cells, func() func(int) (outcome, error) { return worker }, func(cell int, o outcome) error {
		if s.Output != nil && o.Output != "" {
			if _, err := io.WriteString(s.Output, o.Output); err != nil {
				return err
			}
		}
		params := s.Params(cell)
		for _, row := range o.Rows {
			rows = append(rows, slices.Concat(params, row))
		}
		return o.err
	})
	if err != nil {
		return nil, err
	}
	var columns []string
	for cell := range s.Cells {
		for _, field := range s.Params(cell) {
			if !slices.Contains(columns, field.Name) {
				columns = append(columns, field.Name)
			}
		}
	}
	return table.New(rows, columns...)
}

// Missing returns the cells that the Journal lacks: all, if there is none.
func (s Sweep) Missing() []int {
	var missing []int
	for cell := range s.Cells {
		if s.Journal == nil {
			missing = append(missing, cell)
		} else if _, found := s.Journal.Lookup(s.Key(cell)); !found {
			missing = append(missing, cell)
		}
	}
	return missing
}

func (s Sweep) compute(ctx context.Context, cell int) (Result, error) {
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	var inputs *recorder
	if s.Journal != nil {
		ctx, inputs = withRecorder(ctx, &s.Journal.digests)
	}
	result, err := s.Compute(ctx, cell)
	if err != nil {
		return result, &CellError{cell, s.Params(cell), err}
	}
	if s.Journal != nil {
		err = s.Journal.add(s.Key(cell), s.Params(cell), result, inputs.sorted())
	}
	return result, err
}

// A CellError is the failure of one cell.
type CellError struct {
	Cell   int
	Params table.Row
	Err    error
}

func (e *CellError) Unwrap() error { return e.Err }

func (e *CellError) Error() string {
	var params []byte
	for i, field := range e.Params {
		if i > 0 {
			params = append(params, ", "...)
		}
		switch value := field.Value.(type) {
		case string:
			params = fmt.Appendf(params, "%s=%q", field.Name, value)
		case nil:
			params = fmt.Appendf(params, "%s=None", field.Name)
		default:
			params = fmt.Appendf(params, "%s=%s", field.Name, table.Text(value))
		}
	}
	return fmt.Sprintf("cell %s: %v", params, e.Err)
}

// runningCells stops the cells that come after one that has failed.
type runningCells struct {
	mu     sync.Mutex
	stops  map[int]context.CancelFunc
	failed int
}

func (r *runningCells) start(ctx context.Context, cell int) context.Context {
	r.mu.Lock()
	defer r.mu.Unlock()
	if ctx, r.stops[cell] = context.WithCancel(ctx); cell > r.failed {
		r.stops[cell]()
	}
	return ctx
}

func (r *runningCells) end(cell int, failed bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.stops[cell]()
	if delete(r.stops, cell); failed {
		r.failed = min(r.failed, cell)
		for other, stop := range r.stops {
			if other > cell {
				stop()
			}
		}
	}
}
