package score

import "slices"

// classes lists the sizes of a partition's classes, none of which is 0.
type classes struct {
	sizes []int
	// times is empty until the list is grouped. Then sizes are distinct and ascending,
	// and times says how many classes have each.
	times []int
	count int // of classes
}

// classesOf takes over a list of sizes, and drops its zeros.
func classesOf(sizes []int) classes {
	sizes = slices.DeleteFunc(sizes, func(size int) bool { return size == 0 })
	return classes{sizes: sizes, count: len(sizes)}
}

func (c *classes) reset() { c.sizes, c.times, c.count = c.sizes[:0], c.times[:0], 0 }

// add appends a class, unless it is empty, to a list that is not grouped.
func (c *classes) add(size int) {
	if size > 0 {
		c.sizes = append(c.sizes, size)
		c.count++
	}
}

func (c *classes) timesAt(i int) int {
	if len(c.times) == 0 {
		return 1
	}
	return c.times[i]
}

// group brings together the classes of equal size.
func (c *classes) group() {
	if len(c.times) > 0 {
		return
	}
	slices.Sort(c.sizes)
	for i, size := range c.sizes {
		if i == 0 || size != c.sizes[i-1] {
			c.times = append(c.times, 0)
		}
		c.times[len(c.times)-1]++
	}
	c.sizes = slices.Compact(c.sizes)
}

// A sizeHistogram counts the classes of each size while they grow and shrink. Classes of
// n items in all have fewer than √(2n) distinct sizes, so listing them costs little.
type sizeHistogram struct {
	bins   []sizeBin // by size
	listed []int     // every size that some class has, and some that none has any more
}

type sizeBin struct {
	classes int32
	listed  bool
}

// resize adds 1 or -1 to the size of a class, which is 0 for one that does not exist.
func (h *sizeHistogram) resize(size *int32, by int32) {
	if *size > 0 {
		h.bins[*size].classes--
	}
	*size += by
	if *size == 0 {
		return
	}
	for int(*size) >= len(h.bins) {
		h.bins = append(h.bins, sizeBin{})
	}
	bin := &h.bins[*size]
	bin.classes++
	if !bin.listed {
		bin.listed, h.listed = true, append(h.listed, int(*size))
	}
}

// list overwrites a list with the classes, grouped.
func (h *sizeHistogram) list(into *classes) {
	into.reset()
	slices.Sort(h.listed)
	for _, size := range h.listed {
		bin := &h.bins[size]
		bin.listed = bin.classes > 0
		if bin.listed {
			into.sizes, into.times = append(into.sizes, size), append(into.times, int(bin.classes))
			into.count += int(bin.classes)
		}
	}
	h.listed = append(h.listed[:0], into.sizes...)
}
