package report

import (
	"testing"

	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/plot"
)

func testTimes(t *testing.T, b tab) {
	g, found := fixture.TwoMornings()
	b = b.open(t, "Times", Explorer(g, plot.Panel{Communities: found}))
	b.point(b.cell(0, "2", 2))
	b.expect(`texts(".tooltip:not([hidden])")`, "node 2\nclass: <b>\n2009-10-02 09:00 UTC (step 2)\nlabel: B")
	b.expect(`explorer.axis.gaps.map((gap) => gap.before)`, "2")
	// An edge that changes its sign stays one edge.
	b.expect(`[0, 1, 2, 3].map((column) => {
		explorer.network.seek(column);
		const { edges, rows } = explorer.network;
		return edges.length + "/" + edges.filter((pair) => pair >= rows * rows).length;
	})`, "2/0,2/0,2/1,2/0")
}
