package format

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"reflect"
	"strings"
	"testing"
)

const python = "/usr/bin/python3"

func needPython(t testing.TB, module string) {
	t.Helper()
	if testing.Short() {
		t.Skip("runs Python")
	}
	if exec.CommandContext(t.Context(), python, "-c", "import importlib.util, sys; sys.exit(not importlib.util.find_spec(sys.argv[1]))", module).Run() != nil {
		t.Skipf("%s with %s is not installed", python, module)
	}
}

func askPython(t testing.TB, task string, paths ...string) string {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), python, append([]string{"testdata/peers.py", task}, paths...)...)
	command.Stderr = &complaints
	answer, err := command.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &complaints)
	}
	return string(answer)
}

// A peerFile is a file that we wrote, and what Python must find in it.
type peerFile[T any] struct {
	name, content string
	want          T
}

// checkPython reads all files in one process, because importing pandas takes far longer than reading.
func checkPython[T any](t *testing.T, task string, written []peerFile[T]) {
	t.Helper()
	var paths []string
	for _, file := range written {
		paths = append(paths, save(t, file.name, files{file.name: file.content}))
	}
	answers := json.NewDecoder(strings.NewReader(askPython(t, task, paths...)))
	for _, file := range written {
		var got T
		err := answers.Decode(&got)
		if err != nil || !reflect.DeepEqual(got, file.want) {
			t.Errorf("%s: got %#v and error %v, want %#v", file.name, got, err, file.want)
		}
	}
}

const (
	peerName   = "a,\"b\"\n<&é>"
	peerCell   = "\"a,\"\"b\"\"\n<&é>\""
	peerGraph  = "step,source,target,weight\n0,007,7,0.5\n1,007,7,2\n1,7," + peerCell + ",1\n2,7," + peerCell + ",1\n2,z,,\n"
	peerLabels = "step,node,community\n0,7,x\n1,7," + peerCell + "\n2,z,\n"
)

func TestPandasReadsOurTables(t *testing.T) {
	needPython(t, "pandas")
	g, c := mustGraph(t, readingCase{text: peerGraph}.path(t), Options{}), mustCommunities(t, readingCase{text: peerLabels}.path(t), Options{})
	var written []peerFile[[][]string]
	for layout, want := range map[string][2][][]string{
		"csv": {
			{roles("source,target,start,end,weight"), roles("7,007,0,1,0.5"), roles("7,007,1,2,2"), {"7", peerName, "1", "3", "1"}, roles("z,,2,3,")},
			{roles("node,community,start,end"), {"7", peerName, "1", "2"}, roles("7,x,0,1"), roles("z,,2,3")},
		},
		"steps": {
			{roles("step,source,target,weight"), roles("0,7,007,0.5"), roles("1,7,007,2"), {"1", "7", peerName, "1"}, {"2", "7", peerName, "1"}, roles("2,z,,")},
			{roles("step,node,community"), roles("0,7,x"), {"1", "7", peerName}, roles("2,z,")},
		},
	} {
		var edges, members bytes.Buffer
		if WriteGraph(t.Context(), &edges, g, layout) != nil || WriteCommunities(t.Context(), &members, c, layout) != nil {
			t.Fatal("cannot write", layout)
		}
		written = append(written,
			peerFile[[][]string]{layout + "-graph.csv", edges.String(), want[0]},
			peerFile[[][]string]{layout + "-communities.csv", members.String(), want[1]})
	}
	checkPython(t, "table", written)
}

func TestNetworkxReadsOurGraphs(t *testing.T) {
	needPython(t, "networkx")
	g, c := mustGraph(t, readingCase{text: peerGraph}.path(t), Options{}), mustCommunities(t, readingCase{text: peerLabels}.path(t), Options{})
	var written []peerFile[[]string]
	write := func(name, layout string, from, to int, labelled bool, want ...string) {
		var file bytes.Buffer
		labels := c.Slice(from, to)
		if !labelled {
			labels = nil
		}
		if err := (Writer{Layout: layout}).WriteGraph(t.Context(), &file, g.Slice(from, to), labels); err != nil {
			t.Fatal(err)
		}
		written = append(written, peerFile[[]string]{name, file.String(), want})
	}
	write("g.gexf", "gexf", 0, 3, true,
		`007 {"spells": [[0, 1]]}`,
		`007-7 {"spells": [[0, 1]], "weight": 2.0}`, // of weights that change, networkx keeps the last
		`7 {"community": [["x", 0, 0], ["a,\"b\"\n<&é>", 1, 1]], "spells": [[0, 2]]}`,
		"7-"+peerName+` {"spells": [[1, 2]], "weight": 1.0}`,
		peerName+` {"spells": [[1, 2]]}`,
		`z {"spells": [[2, 2]]}`)
	write("step.graphml", "graphml", 0, 1, true, `007 {}`, `007-7 {"weight": 0.5}`, `7 {"community": "x"}`)
	write("g.graphml", "graphml", 1, 3, false,
		`007 {"timeset": "<[0, 0]>"}`, `007-7 {"end": 1, "start": 0, "weight": 2.0}`, `7 {"timeset": "<[0, 1]>"}`,
		"7-"+peerName+` {"end": 2, "start": 0, "weight": 1.0}`, peerName+` {"timeset": "<[0, 1]>"}`, `z {"timeset": "<[1, 1]>"}`)
	write("g.edges", "edges", 0, 1, false, `007 {}`, `007-7 {"weight": 0.5}`, `7 {}`)
	write("g.tgraph", "dynbench", 0, 1, false, `007 {}`, `007-7 {"t": 0, "weight": 0.5}`, `7 {}`)
	checkPython(t, "network", written)
}
