package resample

import "math/bits"

// pairCounts says how often each pair is in use. It is a hash table with linear probing, and holds a pair once for
// each use. A look-up reads one cache line, where Go's map reads several, and those reads dominate large shuffles.
type pairCounts struct {
	slots []uint64 // packed pairs; 0 is empty
	shift int      // turns a hash into a slot
}

// newPairCounts returns a table that is under half full with the given number of uses.
func newPairCounts(uses int) pairCounts {
	width := bits.Len(uint(2 * uses))
	return pairCounts{slots: make([]uint64, 1<<width), shift: 64 - width}
}

// pack adds 1 so that no pair packs to 0, which marks an empty slot.
func pack(p pair) uint64 { return uint64(p[0])<<32 + uint64(p[1]) + 1 }

// firstSlot is Fibonacci hashing: the multiplier is 2⁶⁴ divided by the golden ratio.
func (c pairCounts) firstSlot(packed uint64) int {
	const multiplier = 0x9e3779b97f4a7c15
	hash := packed * multiplier
	return int((hash ^ hash>>32) * multiplier >> c.shift)
}

// wrap takes a position modulo the size of the table.
func (c pairCounts) wrap(i int) int { return i & (len(c.slots) - 1) }

func (c pairCounts) of(p pair) int {
	packed, uses := pack(p), 0
	for i := c.firstSlot(packed); c.slots[i] != 0; i = c.wrap(i + 1) {
		if c.slots[i] == packed {
			uses++
		}
	}
	return uses
}

func (c pairCounts) add(p pair) {
	i := c.firstSlot(pack(p))
	for c.slots[i] != 0 {
		i = c.wrap(i + 1)
	}
	c.slots[i] = pack(p)
}

// move turns one use of from, which must have one, into a use of to.
func (c pairCounts) move(from, to pair) {
	gap := c.firstSlot(pack(from))
	for c.slots[gap] != pack(from) {
		gap = c.wrap(gap + 1)
	}
	// A search stops at an empty slot, so entries whose search passes the gap move back into it.
	for i := c.wrap(gap + 1); c.slots[i] != 0; i = c.wrap(i + 1) {
		if c.wrap(i-c.firstSlot(c.slots[i])) >= c.wrap(i-gap) {
			c.slots[gap], gap = c.slots[i], i
		}
	}
	c.slots[gap] = 0
	c.add(to)
}
