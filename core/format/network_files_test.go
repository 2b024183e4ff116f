package format

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func gexfSlice(time, edges string) string {
	return `<gexf><graph mode="slice" timestamp="` + time + `"><edges>` + edges + `</edges></graph></gexf>`
}

func gexfLists(id string, values ...string) string {
	nodes := ""
	for i, value := range values {
		nodes += fmt.Sprintf(`<node id="%c"><attvalue for="%s" value="%s"/></node>`, 'a'+i, id, value)
	}
	return `<gexf><graph><attributes class="node"><attribute id="` + id + `" title="community" type="liststring"/></attributes>` +
		nodes + `</graph></gexf>`
}

const (
	pajekProject = "*Network All\n*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2\n*Network Last\n*Vertices 2\n1 b\n2 c\n*Edges\n1 2\n" +
		"*Partition camps\n*Vertices 2\n7\n8\n"
	pajekRelations = "*Vertices 3\n*Arcs :1 \"warn\"\n1 2\n*Arcs :2 \"visit\"\n2 3\n1: 1 3\n"
	multinetFile   = "#LAYERS\nwork,UNDIRECTED\nadvice,DIRECTED\n#ACTOR ATTRIBUTES\ngroup,STRING\n#ACTORS\na,x\nb,y\nc,NA\n" +
		"#EDGES\na,b,work\nb,a,work\nc,a,advice\n"
)

var networkFileCases = []readingCase{
	{
		name: "GEXF slices", want: "a-c|a-b",
		folder: files{"1.gexf": gexfSlice("2008", `<edge source="a" target="b"/>`), "2.gexf": gexfSlice("2007", `<edge source="a" target="c"/>`)},
	},
	{
		name: "GEXF zone", want: "a-b b-c",
		text: `<gexf><graph timezone="America/Los_Angeles"><edge source="a" target="b" timestamp="2012-01-12T15:00:00"/>` +
			`<edge source="b" target="c" timestamp="2012-01-12T23:00:00Z"/></graph></gexf>`,
	},
	{name: "GEXF unknown zone", text: `<gexf><graph timezone="Mars"/></gexf>`, fails: `the time zone "Mars"`},
	{
		name: "GraphML default time", want: "a-b|a-c",
		text: `<graphml><key id="time" for="edge"><default>1</default></key><graph><edge source="a" target="b"/>` +
			`<edge source="a" target="c"><data key="time">2</data></edge></graph></graphml>`,
	},
	{name: "Pajek inherited times", text: "*Vertices 4\n1 a [1]\n2 b\n3 c [2]\n4 d\n", want: "a b|c d"},
	{name: "Pajek escapes", text: "*Vertices 3\n1 \"q\\\"x\"\n2 \"r&#34;\"\n3 \"s\\\"\n", want: `q"x r" s\`},
	{name: "Pajek relations", text: pajekRelations, want: "1-2 1-3 2-3", says: "all relations add up"},
	{name: "Pajek relations as steps", text: pajekRelations, o: Options{ColumnNames: map[string]string{"step": "relation"}}, want: "2-3|1-2 1-3"},
	{name: "Pajek project", text: pajekProject, fails: `"All" "Last".*network=1`},
	{name: "Pajek project by position", text: pajekProject, o: Options{Network: "1"}, want: "a-b c"},
	{name: "Pajek project by name", text: pajekProject, o: Options{Network: "Last"}, want: "b-c"},
	{name: "Pajek partition", text: "*Vertices 2\n1\n1\n", fails: "read_communities"},
	{name: "Pajek mixed", text: "*Vertices 3\n*Arcs\n3 1\n*Edges\n1 2 5\n", o: Options{Directed: new(true)}, want: "1-2:5 2-1:5 3-1"},
	{name: "Pajek two modes", text: "*Vertices 4 2\n*Edges\n3 1\n2 3\n", o: Options{TwoMode: new(true)}, want: "1-3 2-3 4"},
	{name: "Pajek edge in one mode", text: "*Vertices 3 2\n*Edges\n1 2\n", o: Options{TwoMode: new(true)}, fails: "f.txt:3: .*of one mode"},
	{name: "Infomap", text: "# c\n*Vertices\n0 \"p\"\n5 \"q\"\n*Intra\n1 0 5 2\n*Inter\n1 0 2 1\n", want: "p-q:2|p", says: "1 link between layers"},
	{name: "Infomap in full", text: "*Multilayer\n2 a 2 b\n10 a 10 c 3\n", want: "a-b|a-c:3"},
	{name: "muxViz", text: "1 1 2 1 3\n1 2 3 2 5\n1 1 1 2 1\n", want: "1-2:3|1-3:5", says: "1 link between layers"},
	{name: "multinet", text: multinetFile, want: "a-b|a-c"},
	{name: "multinet directed", text: multinetFile, o: Options{Directed: new(true)}, want: "a-b b-a|c-a"},
	{name: "multinet multilayer", text: "#TYPE\nmultilayer\n#EDGES\na,x,b,x\na,x,c,y\n", want: "a-b|c"},
	{name: "JSON by id", text: `{"nodes":[{"id":1},{"id":0},{"id":2,"x":NaN}],"edges":[{"source":0,"target":2,"weight":2}]}`, want: "0-2:2 1"},
	{name: "JSON by position", text: `{"links":[{"source":1,"target":0,"value":3}],"nodes":[{"name":"a"},{"name":"b"}]}`, want: "a-b:3"},
	{name: "JSON by name", text: `{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"a","target":"b"}]}`, want: "a-b"},
	{name: "JSON times", text: `{"links":[{"source":"a","target":"b","time":[1,3]},{"source":"a","target":"c","time":2}]}`, want: "a-b|a-c|a-b"},
	{name: "JSON bad end", text: "{\"nodes\":[{\"id\":\"a\"}],\"links\":[\n{\"source\":0,\"target\":1}]}", fails: "f.txt:2: the link"},
	{name: "JSON null weight", text: `{"links":[{"source":"a","target":"b","weight":null}]}`, fails: `the weight is ""`},
	{name: "multinet empty", text: "#ACTORS\n", o: Options{Format: "multinet"}, fails: "no actors"},
	{name: "JSON cut off", text: `{"nodes":[{"id":`, fails: "bad JSON"},
}

var networkCommunityCases = []readingCase{
	{name: "GEXF 1.3 lists", text: gexfLists("0", "[red]", "[red, 'x, y']", "[]"), want: "a=red b=red b=x, y c=?"},
	{name: "GEXF 1.2 lists", text: gexfLists("0", "p;q", "p,q", "p|q"), want: "a=p a=q b=p b=q c=p c=q"},
	{name: "lists of the first release", text: gexfLists("community", "p,q|r", "[s]"), want: "a=p,q a=r b=[s]"},
	{
		name: "GEXF hierarchy", want: "a=x p=y",
		text: `<gexf><graph><attributes class="node"><attribute id="0" title="community"/></attributes><node id="p">` +
			`<node id="a"><attvalue for="0" value="x"/></node><edge source="a" target="a"/><attvalue for="0" value="y"/></node></graph></gexf>`,
	},
	{name: "printed lists", text: `graph [ node [ id 1 community "['p', 'q']" ] node [ id 2 community "['p']" ] ]`, want: "1=p 1=q 2=p"},
	{name: "names in brackets", text: `graph [ node [ id 1 community "[p]" ] ]`, want: "1=[p]"},
	{name: "networkx's GML list", text: `graph [ node [ id 1 community "_networkx_list_start" community "p" ] ]`, want: "1=p"},
	{name: "Pajek partition", text: "*Vertices 3\n1\n1\n2\n", want: "1=1 2=1 3=2"},
	{name: "networkx's Pajek", text: "*vertices 1\n1 a 0.0 0.0 ellipse community \"['p', 'q']\"\n", want: "a=p a=q"},
	{name: "Pajek short partition", text: "*Vertices 3\n1\n1\n", fails: "each of the 3 vertices"},
	{name: "Pajek project", text: pajekProject, o: Options{Network: "Last"}, want: "b=7 c=8"},
	{name: "multinet", text: multinetFile, want: "a=x b=y c=?"},
}

func TestNetworkFiles(t *testing.T) {
	checkReadings(t, false, networkFileCases)
	checkReadings(t, true, networkCommunityCases)
}

func TestNetworkFilesKeepAttributesAndLayers(t *testing.T) {
	g := mustGraph(t, save(t, "f.mpx", files{"f.mpx": multinetFile}), Options{})
	if got := g.Attributes().Value("group", "b"); got != "y" {
		t.Errorf("the group of b is %q, want y", got)
	}
	if got := g.Times().Label(1); got != "advice" {
		t.Errorf("the second layer is %q, want advice", got)
	}
}

func TestFolderOfOneStepFiles(t *testing.T) {
	for _, extension := range []string{".gexf", ".csv"} {
		folder := t.TempDir()
		for i, edge := range []string{"a b\n", "a c\n"} {
			g := mustGraph(t, save(t, "f.edges", files{"f.edges": edge}), Options{})
			var file bytes.Buffer
			if err := WriteGraph(t.Context(), &file, g, extension[1:]); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(filepath.Join(folder, fmt.Sprint(i, extension)), file.Bytes(), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if got := showGraph(mustGraph(t, folder, Options{})); got != "a-b|a-c" {
			t.Errorf("%s: got %s, want a-b|a-c", extension, got)
		}
	}
}

func FuzzNetworkFiles(f *testing.F) {
	for _, c := range slices.Concat(networkFileCases, networkCommunityCases) {
		for choice := range uint8(8) {
			f.Add([]byte(c.text), choice)
		}
	}
	formats := []string{"", "", "", "json", "pajek", "infomap", "muxviz", "multinet"}
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		o := Options{Format: formats[int(choice)%len(formats)]}
		if choice == 1 {
			o.Network = "1"
		}
		checkGraph(t, data, o)
		checkCommunities(t, data, o)
	})
}
