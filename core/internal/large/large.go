// Package large allocates the few very long slices of a reading.
package large

import "unsafe"

const hugePage = 2 << 20

// Make is make for slices that may be long. It asks the system for huge pages,
// without which page faults take a third of the time to read a large file.
func Make[T any](length, capacity int) []T {
	s := make([]T, length, capacity)
	if size := capacity * int(unsafe.Sizeof(s[0])); size >= 4*hugePage {
		adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), size))
	}
	return s
}
