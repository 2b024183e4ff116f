package format

import (
	"os"
	"testing"
)

func TestRealFiles(t *testing.T) {
	if _, err := os.Stat("../../../shared"); err != nil {
		t.Skip("the shared folder is absent")
	}
	g, err := ReadGraph(t.Context(), "../../../shared/data/Primary_School.csv", Options{Window: "1h"})
	if err != nil || g.Len() != 19 || g.Snapshot(0).NumEdges() != 857 {
		t.Fatal("school", err)
	}
	if g, err = ReadGraph(t.Context(), "../../../shared/reference/sharp-1/edges.csv.gz", Options{}); err != nil {
		t.Fatal(err)
	}
	if c, err := ReadCommunities(t.Context(), "../../../shared/reference/sharp-1/truth.csv.gz", Options{}); err != nil || c.Len() != g.Len() {
		t.Fatal("truth", err)
	}
}
