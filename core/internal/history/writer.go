package history

import "slices"

// A Writer appends steps to a Log. The zero value is ready for use.
type Writer struct {
	log     Log
	steps   int
	backlog int // changes since the last whole frame
	// The latest set is that of reader, with the weights in pending in place of its own.
	// If pending is nil, reader may be behind by any number of steps.
	reader  Reader
	pending map[uint64]float64
	changes delta // of the step being written
}

const (
	// smallSet is the size up to which a step's changes are kept, however many they are.
	smallSet = 256
	// piece is the number of keys that Put compares before it asks whether to go on.
	piece = 512
	// copiesPerLookup is about how many keys can be copied in the time that it takes
	// to put one in a map. It decides when rebuilding a set is the cheaper way.
	copiesPerLookup = 32
)

// Steps returns the number of steps written.
func (w *Writer) Steps() int { return w.steps }

// Log returns the steps written so far.
func (w *Writer) Log() Log { return w.log }

// latest rebuilds the set of the last step written.
func (w *Writer) latest() Set {
	clear(w.pending)
	return w.reader.Seek(w.log, w.steps-1)
}

// Put appends a step given its whole set, which is copied.
func (w *Writer) Put(set Set) {
	if len(w.log.frames) == 0 {
		w.putWhole(set, nil)
		return
	}
	w.changes.reset()
	// Comparing piece by piece stops early on a step that is mostly new.
	for old, rest, done := w.latest(), set, false; !done; {
		from, to := old, rest
		done = len(rest.Keys) <= piece
		if !done {
			at, _ := slices.BinarySearch(old.Keys, rest.Keys[piece])
			from, old = old.cut(at)
			to, rest = rest.cut(piece)
		}
		Diff(from, to, w.changes.add)
		if 2*len(w.changes.Keys) > len(set.Keys) && len(set.Keys) > smallSet {
			w.putWhole(set, nil)
			return
		}
	}
	w.putChanges(len(set.Keys))
	w.pending = nil
}

func (s Set) cut(at int) (before, after Set) {
	if s.Weights == nil {
		return Set{Keys: s.Keys[:at]}, Set{Keys: s.Keys[at:]}
	}
	return Set{s.Keys[:at], s.Weights[:at]}, Set{s.Keys[at:], s.Weights[at:]}
}

// Change appends a step given its sorted changes, which are copied. It looks up the
// weight that each key had, once, so that readers can follow the changes alone.
func (w *Writer) Change(changes Set) {
	if len(w.log.frames) == 0 {
		var first Set
		first.Apply(Set{}, changes)
		w.putWhole(first, nil)
		return
	}
	if len(changes.Keys) == 0 {
		w.steps++
		return
	}
	size := w.log.size(len(w.log.frames))
	many := copiesPerLookup*len(changes.Keys) > size
	if many || w.pending == nil || copiesPerLookup*len(w.pending) > size {
		w.latest()
	}
	if many {
		w.pending = nil
	} else if w.pending == nil {
		w.pending = map[uint64]float64{}
	}
	w.changes.reset()
	w.changes.Grow(len(changes.Keys))
	base, at := w.reader.set, 0
	for i, key := range changes.Keys {
		before, recent := w.pending[key]
		if !recent {
			at = search(base.Keys, at, key, many)
			if at < len(base.Keys) && base.Keys[at] == key {
				before = base.Weight(at)
			}
		}
		after := changes.Weight(i)
		if after == before {
			continue
		}
		w.changes.add(key, before, after)
		if !many {
			w.pending[key] = after
		}
		if before == 0 {
			size++
		} else if after == 0 {
			size--
		}
	}
	w.putChanges(size)
}

// search returns the first index at or after from whose key is at least key.
func search(keys []uint64, from int, key uint64, near bool) int {
	if near {
		return gallop(keys, from, key)
	}
	at, _ := slices.BinarySearch(keys, key)
	return at
}

// putChanges appends the step that w.changes leads to, whose set has the given size.
func (w *Writer) putChanges(size int) {
	if len(w.changes.Keys) == 0 {
		w.steps++
		return
	}
	changes, frames := w.changes.compactCopy(), w.log.frames
	whole := frames[len(frames)-1].whole
	w.backlog += len(changes.Keys)
	if w.backlog > 2*frames[whole].size+64 {
		var set Set
		set.Apply(w.latest(), changes.Set)
		w.putWhole(set, changes)
		return
	}
	w.log.frames = append(frames, frame{Set: changes.Set, step: w.steps, whole: whole, size: size, delta: changes})
	w.steps++
}

func (w *Writer) putWhole(set Set, changes *delta) {
	whole := frame{Set: set.compactCopy(), step: w.steps, whole: len(w.log.frames), size: len(set.Keys), delta: changes}
	w.log.frames = append(w.log.frames, whole)
	w.steps++
	w.backlog, w.pending = 0, nil
}

func (d *delta) reset() {
	d.Reset()
	d.before = d.before[:0]
}

func (d *delta) add(key uint64, before, after float64) {
	d.Append(key, after)
	d.before = append(d.before, before)
}

func (d *delta) compactCopy() *delta {
	compact := &delta{Set: d.Set.compactCopy()}
	for i, before := range d.before {
		if before != 1-d.Weights[i] {
			compact.before = slices.Clone(d.before)
			break
		}
	}
	return compact
}
