package report

import (
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/plot"

	"github.com/chromedp/chromedp"
)

func testFlows(t *testing.T, b tab) {
	const hostile = `<img src=x onerror=alert(1)>`
	g, _ := fixture.Cliques(8, 4, 2)
	var none *graph.Attributes
	g = g.WithAttributes(none.With("name", map[string]string{"2": "Cy", "3": hostile}))
	words := plot.AnnotationOptions{Names: []map[string]string{{"A": hostile}}, Moments: []plot.Moment{{Text: hostile, Step: 1}}}
	found, coarse := plot.Panel{Communities: fixture.Spelled("AAAABBBB AACCBBBB")}, plot.Panel{Communities: fixture.Spelled("AAAAAAAA AAAAAAAA")}
	b = b.open(t, "Flows", Tabs([]string{hostile, "coarse"}, []Part{AlluvialExplorer(g, words, true, found), Explorer(nil, coarse)}, 0))
	b.expect(`$(".explorer > div").className`, "alluvial")
	b.expect(`document.querySelectorAll(".flows path").length`, "3")

	const apart = `Math.hypot(...[0, 1].map((k) => explorer.network.points[2 * explorer.nodes.indexOf("0") + k] - explorer.network.points[2 * explorer.nodes.indexOf("Cy") + k]))`
	before := evaluate[float64](b, apart)
	at := evaluate[[]float64](b, `{
		const box = [...document.querySelectorAll(".flows path")].find((path) => path.textContent.includes("to C")).getBoundingClientRect();
		[box.left + box.width / 2, box.top + box.height / 2]
	}`)
	b.click(at[0], at[1])
	b.expect(`texts(".alluvial h4")`, "From "+hostile+" at step 0 to C at step 1: 2 nodes")
	b.expect(`texts(".alluvial .nodes button").split("|").sort().join()`, hostile+",Cy")
	b.expect(`explorer.nodes.filter((_, row) => explorer.selection.holds(2 * row)).sort().join()`, hostile+",Cy")
	b.until(`explorer.network.points === explorer.network.frames[1]`)
	if after := evaluate[float64](b, apart); after <= before {
		t.Errorf("the halves of a split are %v apart, and were %v", after, before)
	}

	b.do(chromedp.EmulateViewport(360, 700))
	b.until(`$(".flows svg").getAttribute("width") < 360`)
	b.expect(`document.documentElement.scrollWidth <= 360 && !$("img")`, "true")
	b.press(".tabs > .chips button:last-child")
	b.expect(`[...document.querySelectorAll(".explorer")].map((e) => e.checkVisibility()).join()`, "false,true")
}
