package cliques

import (
	"strings"
	"testing"
)

// Five triples with all edges between them have 3⁵ maximal cliques (Moon and Moser, 1965).
func TestTheLimitOnCliquesIsExact(t *testing.T) {
	rows := make(Rows, 15)
	for u := range int32(15) {
		for v := range int32(15) {
			if u/3 != v/3 {
				rows[u] = append(rows[u], v)
			}
		}
	}
	found, err := Percolate(t.Context(), rows, 4, 243)
	if err != nil || len(found) != 1 || len(found[0]) != 15 {
		t.Errorf("at the limit: got %v, %v", found, err)
	}
	_, err = Percolate(t.Context(), rows, 4, 242)
	if err == nil || !strings.Contains(err.Error(), "more than 242 maximal cliques") {
		t.Errorf("above the limit: got %v", err)
	}
}
