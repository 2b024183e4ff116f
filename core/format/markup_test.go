package format

import "testing"

func gexf(nodes, edges string) string {
	return `<gexf><graph><nodes>` + nodes + "</nodes>\n<edges>" + edges + `</edges></graph></gexf>`
}

const weightKey = `<graphml><key id="d0" for="edge" attr.name="weight"><default>2</default></key><key id="d1" for="node" attr.name="name"/>`

var markupCases = []readingCase{
	{name: "GEXF static", text: gexf(`<node id="0" label="a &amp; b"/><node id="1" label="c"/>`, `<edge source="0" target="1" weight="2.5"/>`), want: "a & b-c:2.5"},
	{name: "GEXF repeated labels", text: gexf(`<node id="0" label="a"/><node id="1" label="a"/>`, ``), want: "0 1"},
	{name: "GEXF ends", text: gexf(``, `<edge source="a" target="b" start="1" end="2"/><edge source="c" target="d" start="1" endopen="2"/>`), want: "a-b c-d|a-b"},
	{name: "GEXF nodes bound edges", text: gexf(`<node id="a" start="0" end="2"/><node id="b" start="1" end="1"/>`, `<edge source="a" target="b"/>`), want: "a|a-b|a"},
	{
		name: "GEXF timed weights", want: "a-b:5|a-b:7|a-b:2",
		text: gexf(``, `<edge source="a" target="b" weight="2"><attvalues><attvalue for="weight" value="5" start="0" end="1"/><attvalue for="weight" value="7" start="1" end="1"/></attvalues>`+
			`<spells><spell start="0" end="1"/><spell start="1" end="2"/></spells></edge>`),
	},
	{name: "GEXF Unix times touch", text: gexf(``, `<edge source="a" target="b" start="1600000000" end="1600000900"/><edge source="c" target="d" start="1600000900" end="1600001800"/>`), want: "a-b|c-d"},
	{name: "GEXF days", text: gexf(``, `<edge source="a" target="b" start="2020-01-01" end="2020-01-02"/>`), o: Options{Window: "1d"}, want: "a-b|a-b"},
	{name: "GEXF time stamps", text: gexf(`<node id="z"/>`, `<edge source="a" target="b"><spells><spell timestamp="2000"/><spell timestamp="2005"/></spells></edge>`), want: "a-b z|a-b z"},
	{name: "GEXF in Latin-1", text: `<?xml version="1.0" encoding="ISO-8859-1"?>` + gexf("<node id=\"\xe9\"/>", ``), want: "é"},
	{name: "GEXF bad weight", text: gexf(``, `<edge source="a" target="b" weight="-1"/>`), fails: `f.txt:2: the weight is "-1"`},
	{name: "GEXF bad time", text: gexf(``, `<edge source="a" target="b" start="x"/>`), fails: `f.txt:2: the time "x"`},
	{name: "GEXF cut off", text: gexf(``, ``)[:38], fails: `f.txt:2: bad XML`},
	{name: "GEXF undeclared node", text: gexf(`<node id="0" label="a"/>`, `<edge source="0" target="1"/>`), fails: `f.txt:2: .*does not declare`},
	{
		name: "GraphML", want: "a-b:2.5", says: "directed edges are folded",
		text: weightKey + `<graph edgedefault="directed"><edge source="n0" target="n1"/><node id="n0"><data key="d1">a</data></node><node id="n1"><data key="d1">b</data></node>` +
			`<edge source="n1" target="n0"><data key="d0">0.5</data></edge></graph></graphml>`,
	},
	{name: "GraphML with times", text: `<graphml><graph><edge source="a" target="b"><data key="time">4</data></edge><edge source="a" target="c"><data key="time">9</data></edge></graph></graphml>`, want: "a-b|a-c"},
	{name: "GraphML twice", text: `<graphml><graph/><graph/></graphml>`, fails: "one graph a file"},
	{name: "GML", text: "Creator \"x\"\n# note\ngraph\n[ node [ id 1 label \"a&#233;\" graphics [ x 1 ] ] node [ id 2 label \"[b]\" ]\nedge [ source 1 target 2 value 3 ] ]", want: "[b]-aé:3"},
	{name: "GML cut off", text: "graph [\nnode [ id 1", fails: `f.txt:2: the file ends inside node`},
	{name: "GML steps", folder: files{"g1.gml": `graph [ node [ id 0 label "a" ] ]`, "g2.gml": `graph [ ]`, "g3.gml": `graph [ node [ id 0 label "b" ] ]`}, want: "a||b"},
	{name: "GML steps named apart", folder: files{"g1.gml": `graph [ node [ id 0 label "a" ] ]`, "g2.gml": `graph [ node [ id 0 ] ]`}, fails: `columns={"node": "id"}`},
	{
		name: "temporal Pajek", want: "a b-c:2 d|a b-c:2|c|c-d",
		text: "% made up\n*Vertices 3\n1 \"a b\" [1-2]\n2 \"c\" 0.1 0.2 [1-*]\n3 d [1, 4]\n*Edges\n1 2 2 [1-2]\n*Arcs\n3 2 1 [4]\n",
	},
	{name: "Pajek lists and matrix", text: "*vertices 3\n*edgeslist\n1 2 3\n*matrix\n0 0 0\n0 0 4\n0 0 0\n", want: "1-2 1-3 2-3:4"},
	{name: "Pajek bad vertex", text: "*Vertices 2\n*Edges\n1 3\n", fails: `f.txt:3: "3" is not the number of a vertex`},
}

func TestMarkup(t *testing.T) { checkReadings(t, false, markupCases) }
