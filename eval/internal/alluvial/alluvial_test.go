package alluvial

import (
	"testing"

	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
)

func TestFlowsAreCountedAndUncrossed(t *testing.T) {
	c := fixture.Spelled("ABCDABCD EFEFEFEF GHIJGHIJ")
	steps := fixture.Must(events.NewTable(t.Context(), c)).Steps([]int{0, 1, 2})
	columns := fixture.Must(Trace(t.Context(), c, steps, fixture.Must(BySignificance(t.Context(), steps))))
	count := func() (total int) {
		for _, column := range columns {
			setPlaces(column)
		}
		for _, column := range columns {
			for i, above := range column {
				for _, below := range column[i+1:] {
					total += crossings(above, below)
				}
			}
		}
		return total
	}
	before := count()
	if Untangle(columns); before == 0 || count() != 0 {
		t.Errorf("%d crossings became %d", before, count())
	}
	for _, b := range columns[1] {
		if b.Size != 4 || len(b.In) != 2 || len(b.Out) != 2 || len(b.In[0].Nodes()) != 2 || b.Out[1].Size != 2 {
			t.Errorf("got the block %+v", *b)
		}
	}
}
