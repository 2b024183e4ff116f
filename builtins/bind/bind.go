// Package bind holds what the folders of builtins share: the registry, the values
// that pass between modules, common parameters, notes, and files to write.
package bind

import (
	"context"
	"sync"

	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// Registry holds the declarations of all builtins.
var Registry = lang.NewRegistry()

// A Host says what a run may do. Put a pointer to one in lang.Config.Host.
type Host struct {
	// Out is the folder of relative paths to write, and the bound of all writing
	// unless WriteAnywhere is set.
	Out           string
	WriteAnywhere bool
	AllowExec     bool
	// Sweep, if not nil, runs each sweep that is not inside another.
	Sweep func(context.Context, sweep.Sweep, sweep.Identity) (*table.Table, error)
	// Repeating says that another process runs this script too, and writes its
	// files and journals. Only the cells of a sweep write here.
	Repeating bool
	// Version names this build of Theseus in journals.
	Version string
	// ShowFigure, if not nil, displays each figure that the main task gives to show.
	ShowFigure func(context.Context, *plot.Figure) error

	Scenarios []starlark.Value // made by the main task
	journals  sync.Map         // the paths of those open now
	noted     sync.Map         // the keys of noteOnce
}

func HostOf(task *lang.Task) *Host {
	if host, ok := task.Config().Host.(*Host); ok {
		return host
	}
	return &Host{Out: "."}
}

// Repeats reports whether another process has written what this task would.
func Repeats(task *lang.Task) bool { return HostOf(task).Repeating && !task.Forked() }

// Sources that many declarations cite.
const (
	Cazabet2020  = "Cazabet, Boudebza and Rossetti (2020)"
	Paoletti2023 = "Paoletti et al. (2023)"
	Ours         = "Theseus"
)

// Method declares a builtin whose receiver has type T.
func Method[T starlark.Value](run func(c *lang.Call, receiver T) (starlark.Value, error)) func(*lang.Call) (starlark.Value, error) {
	return func(c *lang.Call) (starlark.Value, error) {
		receiver, _ := c.Receiver.(T)
		return run(c, receiver)
	}
}

func ListOf[T any](items []T, convert func(T) starlark.Value) *starlark.List {
	values := make([]starlark.Value, len(items))
	for i, item := range items {
		values[i] = convert(item)
	}
	return starlark.NewList(values)
}

// indexIterator iterates over any value that has a length and items.
type indexIterator struct {
	items starlark.Indexable
	next  int
}

func (it *indexIterator) Done() {}

func (it *indexIterator) Next(p *starlark.Value) bool {
	if it.next >= it.items.Len() {
		return false
	}
	*p = it.items.Index(it.next)
	it.next++
	return true
}

// SliceIndices lists the indices of a slice whose bounds Starlark has adjusted.
func SliceIndices(start, end, stride int) []int {
	var indices []int
	for i := start; stride > 0 && i < end || stride < 0 && i > end; i += stride {
		indices = append(indices, i)
	}
	return indices
}

const Granell2015 = "Granell et al. (2015)"

const TrackingPaper = "Greene, Doyle and Cunningham (2010)"
