package sweep

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/theseus-bench/theseus/eval/table"
)

// An input is something outside the script that a cell read.
type input struct {
	Kind string          `json:"kind"`
	Name table.ExactText `json:"name"`
	// Digest is empty for what cannot be read twice, such as a pipe.
	Digest string `json:"digest"`
}

const (
	pathInput    = "path"
	programInput = "program"
)

// DependOnPath records that the cell of this context is about to read a file, the
// files in a folder, or those that match a glob. A Journal supplies that cell only
// while their contents stay the same. Outside a journalled cell it does nothing.
func DependOnPath(ctx context.Context, path string) {
	if r := recorderOf(ctx); r != nil {
		r.add(input{pathInput, table.ExactText(path), r.digests.of(ctx, pathInput, path)})
	}
}

// DependOnProgram is DependOnPath for a program, which may be found through PATH.
func DependOnProgram(ctx context.Context, name string) {
	if r := recorderOf(ctx); r != nil {
		r.add(input{programInput, table.ExactText(name), r.digests.of(ctx, programInput, name)})
	}
}

// Wrote records that the cell of this context has made a file or folder. Reading
// it back is then no dependency, since the cell would make the same again.
func Wrote(ctx context.Context, path string) {
	for r := recorderOf(ctx); r != nil; r = r.outer {
		r.mu.Lock()
		r.written[absolute(path)] = true
		r.mu.Unlock()
	}
}

// A recorder gathers the inputs of one cell.
type recorder struct {
	outer   *recorder // of the cell in which this cell's sweep runs, if any
	digests *digestCache

	mu      sync.Mutex
	inputs  map[input]bool
	written map[string]bool
}

type recorderKey struct{}

func recorderOf(ctx context.Context) *recorder {
	r, _ := ctx.Value(recorderKey{}).(*recorder)
	return r
}

func withRecorder(ctx context.Context, digests *digestCache) (context.Context, *recorder) {
	r := &recorder{outer: recorderOf(ctx), digests: digests, inputs: map[input]bool{}, written: map[string]bool{}}
	return context.WithValue(ctx, recorderKey{}, r), r
}

// add gives inputs to this cell and to those around it. The recorder may be nil.
func (r *recorder) add(inputs ...input) {
	for ; r != nil; r = r.outer {
		r.mu.Lock()
		for _, in := range inputs {
			if !r.written[absolute(string(in.Name))] {
				r.inputs[in] = true
			}
		}
		r.mu.Unlock()
	}
}

func (r *recorder) sorted() []input {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.SortedFunc(maps.Keys(r.inputs), func(a, b input) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Digest, b.Digest))
	})
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// DropStale forgets the cells whose inputs are no longer what they were, so that
// they are computed again. OpenJournal does this itself; Load does not.
func (j *Journal) DropStale(ctx context.Context) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	current := map[input]string{} // many cells share one input
	changesOf := func(e entry) []string {
		names := j.details.Differences(e.Details)
		for _, in := range e.Inputs {
			if _, known := current[in]; !known {
				current[in] = j.digests.of(ctx, in.Kind, string(in.Name))
			}
			if in.Digest == "" || in.Digest != current[in] {
				names = append(names, string(in.Name))
			}
		}
		return names
	}
	for key, entries := range j.entries {
		latestChanges := changesOf(entries[len(entries)-1])
		j.entries[key] = slices.DeleteFunc(entries, func(e entry) bool { return len(changesOf(e)) > 0 })
		if len(j.entries[key]) == 0 {
			delete(j.entries, key)
			j.changes[key] = latestChanges
		}
	}
	return ctx.Err()
}

// Stale counts the cells that a journal has dropped and still lacks. It also lists,
// for a message, the files, programs and values that have changed.
func (s Sweep) Stale(j *Journal) (cells int, causes string) {
	const mostNamed = 5
	j.mu.Lock()
	defer j.mu.Unlock()
	if len(j.changes) == 0 {
		return 0, ""
	}
	changed := map[string]bool{}
	for cell := range s.Cells {
		names := j.changes[s.Key(cell)]
		if len(names) > 0 {
			cells++
		}
		for _, name := range names {
			if name == "-" {
				name = "standard input"
			}
			changed[name] = true
		}
	}
	names := distinctNames(changed)
	if len(names) > mostNamed {
		return cells, fmt.Sprintf("%s and %d more", strings.Join(names[:mostNamed], ", "), len(names)-mostNamed)
	}
	return cells, strings.Join(names, ", ")
}

// distinctNames sorts the names of changed inputs. A file that was recorded under both
// a relative and an absolute path, as a Python detector's is, keeps the relative one.
func distinctNames(changed map[string]bool) []string {
	distinct := maps.Clone(changed)
	for name := range changed {
		absolute, err := filepath.Abs(name)
		if err == nil && absolute != name {
			delete(distinct, absolute)
		}
	}
	return slices.Sorted(maps.Keys(distinct))
}
