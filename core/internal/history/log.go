package history

import "sort"

// A frame holds what happened at one step: the changes, or the whole set.
type frame struct {
	Set
	step  int
	whole int // index of the latest frame, this one included, with the whole set
	size  int // number of keys in the set at this step
	// delta is what differs from the frame before. It is nil if most of the set does.
	delta *delta
}

// A delta holds the keys whose weight changes at a step, with their new weights.
type delta struct {
	Set
	// before has their old weights. It is nil if each is 1 minus the new one, as
	// when keys without weights come and go.
	before []float64
}

func (d *delta) weightBefore(i int) float64 {
	if d.before == nil {
		return 1 - d.Weight(i)
	}
	return d.before[i]
}

// A Log is a set over time. Steps at which nothing changes take no memory. The
// whole set is stored whenever the changes since the last such frame outweigh
// it, which bounds the cost of a jump by the size of the set.
type Log struct{ frames []frame }

// A Reader rebuilds the set of any step of one Log, most cheaply when moving
// forward. The zero value is ready for use.
type Reader struct {
	applied int // number of frames in set
	set     Set
	buffers [2]Set
	turn    int
	batch   Set
}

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

// Turnover returns the keys that change in some steps, as a share of the keys that those
// steps hold. All keys of the first step count as changes, as do those of a step that
// is mostly new. It is at most 1, and is 1 if the steps hold nothing.
func (l Log) Turnover(first, steps int) float64 {
	version := l.Version(first, 0)
	changed, held := l.size(version), 0
	for step := first; step < first+steps; step++ {
		if version < len(l.frames) && l.frames[version].step == step {
			next := &l.frames[version]
			if next.delta != nil {
				changed += len(next.delta.Keys)
			} else {
				changed += l.size(version) + next.size
			}
			version++
		}
		held += l.size(version)
	}
	if changed >= held {
		return 1
	}
	return float64(changed) / float64(held)
}
