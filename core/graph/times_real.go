package graph

import "strconv"

// Real reports whether the times say more than the order of the steps: they are dates,
// names, or numbers other than a count from 0 or from 1.
func (ts Times) Real() bool {
	if ts.Numbered() || ts.steps == 0 {
		return false
	}
	first := 0
	if ts.Label(0) == "1" {
		first = 1
	}
	for t := range ts.steps {
		if ts.Label(t) != strconv.Itoa(first+t) {
			return true
		}
	}
	return false
}
