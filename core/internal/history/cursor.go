package history

// A Cursor moves among the steps of one Log. It builds a step's set only on demand,
// so that following the changes forward costs no more than the changes.
type Cursor struct {
	log         Log
	reader      Reader
	now, before place
	moved       bool // from before to now, by the last Move
	// earliest and latest hold the weights before and after each change of several frames.
	earliest, latest Set
}

// A place is a step of the log, and its set if that has been built.
type place struct {
	step, version int
	built         bool
	set           Set
}

// Cursor returns a cursor on the empty set that comes before the first step.
func (l Log) Cursor() Cursor { return Cursor{log: l, now: place{step: -1}} }

// Move goes to a step. The set of a negative step is empty.
func (c *Cursor) Move(step int) {
	version := c.log.Version(step, c.now.version)
	c.moved = version != c.now.version
	if c.moved {
		c.before, c.now = c.now, place{step: step, version: version}
	}
}

// Moved reports whether the last Move may have led to another set.
func (c *Cursor) Moved() bool { return c.moved }

// Size returns the number of keys at the current step.
func (c *Cursor) Size() int { return c.log.size(c.now.version) }

func (l Log) size(version int) int {
	if version == 0 {
		return 0
	}
	return l.frames[version-1].size
}

// Set returns the set of the current step. Unless Changes is called, it stays valid
// until the next set but one is built.
func (c *Cursor) Set() Set { return c.build(&c.now) }

func (c *Cursor) build(p *place) Set {
	if !p.built {
		p.set, p.built = c.reader.Seek(c.log, p.step), true
	}
	return p.set
}

// Changes calls visit, in key order, for each key whose weight the last Move changed.
func (c *Cursor) Changes(visit func(key uint64, before, after float64)) {
	if !c.moved {
		return
	}
	if !c.hasCheapDeltas() {
		// The reader keeps two sets, so they must be its latest two.
		c.now.built = c.now.built && c.before.built
		Diff(c.build(&c.before), c.build(&c.now), visit)
		return
	}
	frames := c.log.frames[c.before.version:c.now.version]
	if len(frames) > 1 {
		c.netChanges(frames, visit)
		return
	}
	changes := frames[0].delta
	for i, key := range changes.Keys {
		visit(key, changes.weightBefore(i), changes.Weight(i))
	}
}

// hasCheapDeltas reports whether the last Move went forward over frames whose deltas
// are known, and quicker to combine than two sets are to compare.
func (c *Cursor) hasCheapDeltas() bool {
	// Sorting a change in with the others takes as long as comparing about this many keys.
	const comparisonsPerChange = 16
	if c.now.version < c.before.version {
		return false
	}
	frames, changes := c.log.frames[c.before.version:c.now.version], 0
	for i := range frames {
		if frames[i].delta == nil {
			return false
		}
		changes += len(frames[i].delta.Keys)
		if i > 0 && comparisonsPerChange*changes > c.Size() {
			return false
		}
	}
	return true
}

// netChanges visits each key with its weight before the first frame and after the last.
func (c *Cursor) netChanges(frames []frame, visit func(key uint64, before, after float64)) {
	c.earliest.Reset()
	c.latest.Reset()
	for f := range frames {
		changes := frames[f].delta
		for i, key := range changes.Keys {
			c.earliest.Append(key, changes.weightBefore(i))
			c.latest.Append(key, changes.Weight(i))
		}
	}
	c.earliest.Sort()
	c.latest.Sort()
	keys, first := c.latest.Keys, 0
	for last, key := range keys {
		if last+1 < len(keys) && keys[last+1] == key {
			continue
		}
		before, after := c.earliest.Weights[first], c.latest.Weights[last]
		if before != after {
			visit(key, before, after)
		}
		first = last + 1
	}
}
