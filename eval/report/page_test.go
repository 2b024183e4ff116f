package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/plot"
)

// sideBySide has 8 nodes over 6 steps, and t+1 edges at step t.
func sideBySide() Part {
	builder := graph.NewBuilder(graph.Numbered(8))
	var edges []graph.Edge
	for t := range int32(6) {
		edges = append(edges, graph.Edge{U: t, V: t + 1, Weight: 1})
		fixture.Must(0, builder.Add(slices.Clone(edges), nil))
	}
	return Explorer(builder.Graph(),
		plot.Panel{Title: "planted", Communities: fixture.Spelled("AAAABBB. AAAABBB. AAA*BBBB AAAA???? AAAAAAAA AAAAAAAA")},
		plot.Panel{Title: "found", Communities: fixture.Spelled("xxxxyyy. xxxyyyy. xxxxyyyy xxxxyyyy xxxxzzzz xxxxxxxx")})
}

func TestInChromium(t *testing.T) {
	browser := startChromium(t)
	for _, test := range []struct {
		name string
		run  func(*testing.T, tab)
	}{
		{"hover", testHover}, {"click", testClick}, {"zoom", testZoom}, {"slider", testSlider}, {"sort", testSort},
		{"markup", testMarkup}, {"degenerate", testDegenerate}, {"large", testLarge}, {"incidents", testIncidentsAreSeen},
		{"times", testTimes}, {"search", testSearch}, {"members", testMembers}, {"confidence", testConfidence},
		{"fold", testFold}, {"narrow", testHostileTextOnANarrowScreen}, {"long table", testLongTable},
		{"flows", testFlows},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(t, browser) })
	}
}

func testHover(t *testing.T, b tab) {
	b = b.open(t, "Hover", sideBySide())
	leftX, leftY := b.cell(0, "3", 2)
	if x, y := b.cell(1, "3", 2); y != leftY || x < leftX+400 {
		t.Errorf("the panels are not side by side: %v, %v and %v, %v", leftX, leftY, x, y)
	}
	for _, c := range []struct {
		panel, node, step int
		labels            string
	}{{0, 3, 1, "A\nfound: y"}, {1, 7, 0, "absent\nfound: absent"}, {1, 5, 3, "unknown\nfound: y"}, {0, 3, 2, "A, B\nfound: x"}} {
		b.point(b.cell(c.panel, strconv.Itoa(c.node), c.step))
		b.expect(`texts(".tooltip:not([hidden])")`, fmt.Sprintf("node %d\nstep %d\nplanted: %s", c.node, c.step, c.labels))
	}
	for want, at := range map[string][2]int{"255,255,255,255": {7, 1}, "200,200,200,255": {5, 3}, "0,114,178,255": {0, 1}} {
		if got := b.colour(b.cell(0, strconv.Itoa(at[0]), at[1])); got != want {
			t.Errorf("node %d at step %d has the colour %s, want %s", at[0], at[1], got, want)
		}
	}
	b.point(5, 5)
	b.expect(`$(".tooltip").hidden`, "true")
	at := evaluate[[]float64](b, `{
		const { canvas, xs, ys } = explorer.views[1], box = canvas.getBoundingClientRect(), row = explorer.nodes.indexOf("4");
		[box.left + xs[row], box.top + ys[row]]
	}`)
	b.point(at[0], at[1])
	b.expect(`texts(".tooltip:not([hidden])")`, "node 4\nstep 0\nplanted: B\nfound: y")
}

func testClick(t *testing.T, b tab) {
	b = b.open(t, "Click", sideBySide())
	colours := func() [3]string {
		return [3]string{b.colour(b.cell(0, "5", 0)), b.colour(b.cell(0, "0", 0)), b.colour(b.cell(1, "0", 0))}
	}
	before := colours()
	b.click(b.cell(0, "5", 1))
	b.expect(`texts(".hint").split(".")[0]`, "Highlighted: B (planted)")
	if after := colours(); after[0] != before[0] || after[1] == before[1] || after[2] == before[2] {
		t.Errorf("B, A and x went from %q to %q", before, after)
	}
	if b.do(chromedp.KeyEvent(kb.Escape)); colours() != before {
		t.Error("Esc left the highlight")
	}
	for _, want := range []string{"Highlighted: A (planted)", "Highlighted: B (planted)", "Point for details", "Highlighted: A (planted)"} {
		b.click(b.cell(0, "3", 2))
		b.expect(`texts(".hint").split(".")[0]`, want)
	}
}

func testZoom(t *testing.T, b tab) {
	g, c := fixture.Cliques(60, 6, 100)
	b = b.open(t, "Zoom", Explorer(g, plot.Panel{Communities: c}))
	const place = `texts(".tooltip").split("\n").slice(0, 2)`
	node := evaluate[string](b, `explorer.nodes[30]`)
	x, y := b.cell(0, node, 50)
	b.wheel(x, y, -100)
	b.until(`explorer.view.width < 90 && explorer.view.height < 55`)
	b.point(x, y)
	b.expect(place, "node "+node+",step 50")

	from, _ := b.cell(0, node, 55)
	b.do(chromedp.MouseEvent(chromedp.MousePressed, from, y, chromedp.ButtonLeft), chromedp.MouseEvent(chromedp.MouseMoved, x, y, chromedp.ButtonLeft),
		chromedp.MouseEvent(chromedp.MouseReleased, x, y, chromedp.ButtonLeft))
	b.expect(place, "node "+node+",step 55")
	b.expect(`explorer.selection`, "null")
	b.press(".reset")
	b.expect(`Object.values(explorer.view)`, "0,0,100,60")
	b.press(".zoom-in")
	b.expect(`Object.values(explorer.view)`, "0.25,15,50,30")
}

func testSlider(t *testing.T, b tab) {
	b = b.open(t, "Slider", sideBySide())
	const places, picture = `explorer.views[1].xs.join()`, `$(".network").toDataURL()`
	b.press(".follows input")
	b.until(`explorer.network.points === explorer.network.still.points`)
	placesBefore, pictureBefore := evaluate[string](b, places), evaluate[string](b, picture)
	b.expect(`texts("output")`, "step 0, 1 edge")
	b.do(chromedp.SendKeys(chromedp.CSS("[type=range]"), strings.Repeat(kb.ArrowRight, 3)))
	b.expect(`texts("output")`, "step 3, 4 edges")
	b.expect(places, placesBefore)
	if evaluate[string](b, picture) == pictureBefore {
		t.Error("the network did not change")
	}
	b.press(".play")
	b.until(`texts("output") === "step 5, 6 edges" && texts(".play") === "Play"`)
}

func testSort(t *testing.T, b tab) {
	b = b.open(t, "Sort", Table(column("score", 10.0, nil, 9.0, math.Inf(1), -1.0)))
	cells := strings.Split(evaluate[string](b, `texts("td")`), "|")
	for _, order := range [][]int{{4, 2, 0, 3, 1}, {3, 0, 2, 4, 1}} {
		var want []string
		for _, row := range order {
			want = append(want, cells[row])
		}
		b.press("th button")
		b.expect(`texts("td")`, strings.Join(want, "|"))
	}
}

func testMarkup(t *testing.T, b tab) {
	const name = `</script></title><img src=x onerror=console.log(1)>&amp;"%s`
	g, c := fixture.Named(name, "<!--")
	panel := plot.Panel{Title: name, Communities: c}
	figure := fixture.Must(plot.TAM(t.Context(), []plot.Panel{panel}, plot.Page{Title: name}))
	b = b.open(t, name, Explorer(g, panel), Text("# "+name+"\n"+name), Table(column(name, name)), Figure(figure))
	b.expect(`document.title + "|" + texts("h1, h2, h3, main > p, th, td")`, strings.Repeat(name+"|", 6)+name)
	b.expect(`[...document.images].map((image) => image.naturalWidth > 0)`, "true")
	b.point(b.cell(0, name, 1))
	b.expect(`texts(".tooltip")`, "node "+name+"\nstep 1\n"+name+": "+name)
}

func testDegenerate(t *testing.T, b tab) {
	parts := []Part{Table(column("empty"))}
	for _, words := range []string{"A", "?", "", ".."} {
		parts = append(parts, Explorer(nil, plot.Panel{Communities: fixture.Spelled(words)}))
	}
	b = b.open(t, "", parts...)
	b.expect(`texts(".note")`, "There are no nodes to show.|There are no nodes to show.")
	for _, button := range []string{"th button", ".zoom-in", ".zoom-out", ".play"} {
		b.press(button)
	}
	b.point(b.cell(0, "0", 0))
	b.expect(`texts(".tooltip:not([hidden])")`, "node 0\nstep 0\nlabel: A")
	b.do(chromedp.EmulateViewport(320, 600))
	b.expect(`document.documentElement.scrollWidth <= 320`, "true")
}

func openLarge(t testing.TB, b tab) tab {
	g, c := fixture.Cliques(1000, 20, 1000)
	return b.open(t, "1,000 × 1,000", Explorer(g, plot.Panel{Title: "planted", Communities: c}, plot.Panel{Title: "found", Communities: c}))
}

func testLarge(t *testing.T, b tab) {
	b = openLarge(t, b)
	b.expect(`[explorer.rows, explorer.columns, texts(".note")]`, "1000,1000,")
	b.do(chromedp.SendKeys(chromedp.CSS("input"), kb.End))
	b.expect(`texts("output")`, "step 999, 9549 edges")
	for range 4 {
		b.press(".zoom-in")
	}
	node := evaluate[string](b, `explorer.nodes[500]`)
	b.point(b.cell(1, node, 990))
	b.expect(`texts(".tooltip").split("\n").slice(0, 2)`, "node "+node+",step 990")
}

// testIncidentsAreSeen shows that the other tests would notice one.
func testIncidentsAreSeen(t *testing.T, b tab) {
	b = b.open(t, "Incidents")
	evaluate[bool](b, `console.error("x"); setTimeout(() => missing()); new Promise((done) => Object.assign(new Image(), { onerror: () => done(true), src: "missing.png" }))`)
	evaluate[bool](b, "true")
	seen := strings.Join(b.take(), "\n")
	for _, want := range []string{"console.error", "exception: ", "Content Security Policy"} {
		if !strings.Contains(seen, want) {
			t.Errorf("%q is not in %q", want, seen)
		}
	}
}

// BenchmarkFrame times the redrawing of two maps and two networks of 1,000 nodes
// over 1,000 steps. Reading a pixel makes the browser finish.
func BenchmarkFrame(b *testing.B) {
	page := openLarge(b, startChromium(b))
	for _, action := range [][2]string{
		{"slider", `explorer.column = (explorer.column + 1) % 1000`},
		{"zoom", `explorer.view = { ...explorer.whole, width: 500 + i }`},
	} {
		b.Run(action[0], func(b *testing.B) {
			const frames = 20
			page.TB = b
			total := 0.0
			for b.Loop() {
				total += evaluate[float64](page, fmt.Sprintf(`{
					const start = performance.now();
					for (let i = 0; i < %d; i++) {
						%s;
						explorer.draw();
						explorer.views.forEach((view) => view.canvas.getContext("2d").getImageData(0, 0, 1, 1));
					}
					performance.now() - start
				}`, frames, action[1]))
			}
			b.ReportMetric(total/frames/float64(b.N), "ms/frame")
		})
	}
	page.TB = b
}
