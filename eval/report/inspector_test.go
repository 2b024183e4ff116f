package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/plot"
)

func (b tab) search(keys string) { b.do(chromedp.SendKeys(chromedp.CSS(".search input"), keys)) }

// enter presses Enter on an element, as a reader without a mouse does.
func (b tab) enter(selector string) {
	evaluate[bool](b, fmt.Sprintf("$(%q).focus(); true", selector))
	b.do(chromedp.KeyEvent(kb.Enter))
}

func mover() Part {
	words := plot.AnnotationOptions{Names: []map[string]string{{"A": "Sailors"}}, Moments: []plot.Moment{{Text: "One leaves", Step: 3}}}
	return AnnotatedExplorer(nil, words, plot.Panel{Communities: fixture.Spelled("AAABB AAABB AA.BB AABBB")})
}

func testSearch(t *testing.T, b tab) {
	b = b.open(t, "Search", mover())
	b.search("2")
	b.expect(`texts(".card h4, .card .summary")`, "Node 2|Longest in “Sailors”: 2 of 4 steps. Changes community once.")
	b.expect(`texts(".path div")`, "step 0 to step 1: in “Sailors”|step 2: absent|step 3: in community B")
	b.search("x")
	b.expect(`texts(".card")`, "No node matches.")
	b.enter(".moments button")
	b.expect(`texts("output")`, "step 3")
}

func testMembers(t *testing.T, b tab) {
	b = b.open(t, "Members", mover())
	b.expect(`texts(".legend button")`, "Sailors|B")
	b.enter(".legend button")
	b.expect(`texts(".card h4, .card .summary, .nodes button")`, "Sailors|3 members in all, and at most 3 at once. Seen: step 0 to step 3.|0|1|2")
	b.enter(".nodes button")
	b.expect(`[texts(".card h4"), document.activeElement.className]`, "Node 0,card")
	b.click(b.cell(0, "4", 0))
	b.expect(`texts(".card h4, .legend [aria-pressed=true]")`, "B|Community B")
	b.expect(`texts(".nodes button:last-child")`, "2")
}

func testConfidence(t *testing.T, b tab) {
	found := fixture.Spelled("AA AA").WithConfidence([][]float32{{1, 1}, {1, 0.5}})
	b = b.open(t, "Confidence", Explorer(nil, plot.Panel{Communities: found}))
	sure, unsure := b.colour(b.cell(0, "0", 1)), b.colour(b.cell(0, "1", 1))
	if sure != "0,114,178,255" || unsure != "108,173,210,255" {
		t.Errorf("the sure cell is %s, and the unsure one %s", sure, unsure)
	}
	b.point(b.cell(0, "1", 1))
	b.expect(`texts(".key, .tooltip")`, "paler: less sure (100% to 0%)|node 1\nstep 1\nlabel: A (50% sure)")
}

func testFold(t *testing.T, b tab) {
	_, found := fixture.Cliques(2000, 10, 1)
	b = b.open(t, "Fold", Explorer(nil, plot.Panel{Communities: found}))
	b.expect(`[explorer.rows, explorer.nodes.length, texts(".key"), explorer.grids[0].fold.shares]`, "300,2000,170 smaller communities,0.85")
	b.search("1999")
	b.expect(`texts(".card h4, .card h4 + p")`, "Node 1999|This node has no row on the map.")
	b.expect(`texts(".path div")`, "step 0: in community "+found.Labels().Name(found.Step(0).Labels[1999]))
}

func testHostileTextOnANarrowScreen(t *testing.T, b tab) {
	name := `</script><img src=x onerror=console.log(1)>&amp;"%s` + strings.Repeat("W", 80)
	g, c := fixture.Named(name, "__proto__")
	words := plot.AnnotationOptions{Names: []map[string]string{{name: name}}, Moments: []plot.Moment{{Text: name}}}
	b = b.open(t, name, Findings(Item{name, name}), AnnotatedExplorer(g, words, plot.Panel{Communities: c}),
		Table(column(name, name)), Note(name), Paragraph("# "+name), Details(name, Bullets(Item{Text: name}), mover()))
	b.do(chromedp.EmulateViewport(375, 700))
	b.enter("summary")
	b.search("<img")
	b.expect(`texts(".card h4")`, "Node "+name)
	b.expect(`texts("strong, .explanation, summary, .bullets li, main > .explorer .moments li")`, strings.Repeat(name+"|", 4)+name)
	b.expect(`[document.images.length, texts("h2"), document.documentElement.scrollWidth]`, "0,,375")
	b.expect(`$("details .explorer").explorer.views[0].image.width > 200`, "true")
	b.enter(".legend button")
	b.expect(`[document.images.length, document.documentElement.scrollWidth]`, "0,375")
}

func testLongTable(t *testing.T, b tab) {
	const visible = `[...$("tbody").rows].filter((row) => row.offsetHeight > 0).length`
	b = b.open(t, "Long", Table(column("x", make([]any, 30)...)))
	b.expect(visible, "10")
	b.enter(".unfold")
	b.expect(visible, "30")
}
