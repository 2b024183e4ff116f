package history

import (
	"slices"
	"sort"
)

// A frame holds what happened at one step: the changes, or the whole set.
type frame struct {
	Set
	step  int
	whole int // index of the latest frame, this one included, with the whole set
	// exact is just what differs from the frame before, if that is known and small.
	exact *Set
}

// A Log is a set over time. Steps at which nothing changes take no memory. The
// whole set is stored whenever the changes since the last such frame outweigh
// it, which bounds the cost of a jump by the size of the set.
type Log struct{ frames []frame }

// A Writer appends steps to a Log. The zero value is ready for use.
type Writer struct {
	log     Log
	steps   int
	backlog int // changes since the last whole frame
	reader  Reader
	changes Set
	result  Set
}

// Steps returns the number of steps written.
func (w *Writer) Steps() int { return w.steps }

// Log returns the steps written so far.
func (w *Writer) Log() Log { return w.log }

// Put appends a step given its whole set, which is copied.
func (w *Writer) Put(set Set) {
	if len(w.log.frames) == 0 {
		w.putWhole(set)
		return
	}
	w.changes.Reset()
	// Comparing piece by piece stops early on a step that is mostly new.
	for old, rest, done := w.reader.Seek(w.log, w.steps-1), set, false; !done; {
		from, to := old, rest
		if done = len(rest.Keys) <= piece; !done {
			at, _ := slices.BinarySearch(old.Keys, rest.Keys[piece])
			from, old = old.cut(at)
			to, rest = rest.cut(piece)
		}
		Diff(from, to, func(key uint64, _, after float64) { w.changes.Append(key, after) })
		if 2*len(w.changes.Keys) > len(set.Keys) && len(set.Keys) > smallSet {
			w.putWhole(set)
			return
		}
	}
	before := len(w.log.frames)
	if w.change(w.changes); len(w.log.frames) > before {
		last := &w.log.frames[before]
		exact := last.Set
		if last.whole == before {
			exact = w.changes.compactCopy()
		}
		last.exact = &exact
	}
}

const piece = 512

func (s Set) cut(at int) (before, after Set) {
	if s.Weights == nil {
		return Set{Keys: s.Keys[:at]}, Set{Keys: s.Keys[at:]}
	}
	return Set{s.Keys[:at], s.Weights[:at]}, Set{s.Keys[at:], s.Weights[at:]}
}

// Change appends a step given its sorted changes, which are copied.
func (w *Writer) Change(changes Set) {
	frames := w.log.frames
	if len(frames) == 0 || len(changes.Keys) == 0 || len(frames[frames[len(frames)-1].whole].Keys) > smallSet {
		w.change(changes)
		return
	}
	w.result.Apply(w.reader.Seek(w.log, w.steps-1), changes)
	w.Put(w.result)
}

// smallSet is the size up to which changes are checked against the set, once, so
// that readers need not.
const smallSet = 256

func (w *Writer) change(changes Set) {
	frames := w.log.frames
	if len(frames) > 0 && len(changes.Keys) == 0 {
		w.steps++
		return
	}
	w.backlog += len(changes.Keys)
	if len(frames) == 0 || w.backlog > 2*len(frames[frames[len(frames)-1].whole].Keys)+64 {
		var set Set
		set.Apply(w.reader.Seek(w.log, w.steps-1), changes)
		w.putWhole(set)
		return
	}
	w.log.frames = append(frames, frame{Set: changes.compactCopy(), step: w.steps, whole: frames[len(frames)-1].whole})
	w.steps++
}

func (w *Writer) putWhole(set Set) {
	w.log.frames = append(w.log.frames, frame{Set: set.compactCopy(), step: w.steps, whole: len(w.log.frames)})
	w.steps++
	w.backlog = 0
}

// A Reader rebuilds the set of any step of one Log, most cheaply when moving
// forward. The zero value is ready for use.
type Reader struct {
	applied int // number of frames in set
	set     Set
	buffers [2]Set
	turn    int
	batch   Set
}

// Version changes whenever Seek gives a set that may differ from the last.
func (r *Reader) Version() int { return r.applied }

// Seek returns the set at a step. It stays valid through the next call, so that
// two successive sets can be compared.
func (r *Reader) Seek(log Log, step int) Set {
	frames := log.frames
	want := log.Version(step, r.applied)
	if want == r.applied {
		return r.set
	}
	if want == 0 {
		r.applied, r.set = 0, Set{}
		return r.set
	}
	if whole := frames[want-1].whole; want < r.applied || whole >= r.applied {
		r.applied, r.set = whole+1, frames[whole].Set
	}
	if want > r.applied {
		r.turn ^= 1
		r.buffers[r.turn].Apply(r.set, r.combine(frames[r.applied:want]))
		r.applied, r.set = want, r.buffers[r.turn]
	}
	return r.set
}

// ExactChanges returns what differs between two versions, if that takes no work.
func (l Log) ExactChanges(from, to int) *Set {
	if to != from+1 {
		return nil
	}
	return l.frames[from].exact
}

// Version returns the version that a Reader has at a step. It is found at once
// if it is near, or the one after.
func (l Log) Version(step, near int) int {
	frames := l.frames
	for n := near; n <= min(near+1, len(frames)); n++ {
		if (n == 0 || frames[n-1].step <= step) && (n == len(frames) || frames[n].step > step) {
			return n
		}
	}
	return sort.Search(len(frames), func(i int) bool { return frames[i].step > step })
}

func (r *Reader) combine(frames []frame) Set {
	if len(frames) == 1 {
		return frames[0].Set
	}
	r.batch.Reset()
	for f := range frames {
		for i, key := range frames[f].Keys {
			r.batch.Append(key, frames[f].Weight(i))
		}
	}
	r.batch.KeepLast()
	return r.batch
}
