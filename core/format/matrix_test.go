package format

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/stream"
)

const (
	namedMatrix = ",Ann,Bob,Cy\nAnn,0,2,0\nBob,2,0,1\nCy,0,1,0\n"
	namedEdges  = "Ann-Bob:2 Bob-Cy"
	smallSquare = "0 2 0\n2 0 1\n0 1 0\n"
	arcMatrix   = ",a,b,c\na,0,2,0\nb,3,0,0\nc,0,1,0\n"
	correlation = ",a,b,c\na,1,0.5,-0.25\nb,0.50000000001,1,NA\nc,-0.25,NA,1\n"
	countMatrix = ",g1,g2,g3\nx,2,0,0\ny,0,3,0\n"
	wideEdges   = "source,target,2019,2020,2021\nAA,BB,5,0,7\nBB,CC,1,2,3\nAA,CC,0,4,4\n"
)

var matrixReadings = []readingCase{
	{name: "named", text: namedMatrix, want: namedEdges, says: "adjacency matrix.*counts once"},
	{name: "named corner", text: "who" + namedMatrix, want: namedEdges},
	{name: "no corner", text: "Ann Bob Cy\nAnn 0 2 0\nBob 2 0 1\nCy 0 1 0\n", want: namedEdges},
	{name: "columns in another order", text: ",Cy,Ann,Bob\nAnn,0,0,2\nBob,1,2,0\nCy,0,0,1\n", want: namedEdges},
	{name: "R's column names", text: ",X7,A.B\n7,0,1\nA B,1,0\n", want: "7-A B"},
	{name: "lower triangle", text: "Ann Bob Cy\nAnn 0\nBob 2 0\nCy 0 1 0\n", want: namedEdges},
	{name: "upper triangle", text: "Ann Bob Cy\nAnn 0 2 0\nBob 0 1\nCy 0\n", want: namedEdges},
	{name: "blank triangle", text: ",Ann,Bob,Cy\nAnn,,2,0\nBob,,,1\nCy,,,\n", want: namedEdges},
	{name: "decimal commas", text: ";a;b\na;0;0,5\nb;0,5;0\n", want: "a-b:0.5"},
	{name: "no row names", text: "id1,id2,id3,id4,id5\n0,1,1,0,0\n1,0,0,0,0\n1,0,0,1,0\n0,0,1,0,1\n0,0,0,1,0\n",
		want: "id1-id2 id1-id3 id3-id4 id4-id5"},
	{name: "bare", text: "0 1 0 0 0 0\n1 0 0 0 0 0\n" + strings.Repeat("0 0 0 0 0 0\n", 4), want: "0-1 2 3 4 5"},
	{name: "asymmetric", text: arcMatrix, want: "a-b:5 b-c", says: "directed=True"},
	{name: "directed", text: arcMatrix, o: Options{Directed: new(true)}, want: "a-b:2 b-a:3 c-b"},
	{name: "symmetric and directed", text: namedMatrix, o: Options{Directed: new(true)}, want: "Ann-Bob:2 Bob-Ann:2 Bob-Cy Cy-Bob"},
	{name: "negative", text: correlation, fails: `:2: the weight is -0.25; pass negative="keep"`},
	{name: "negative kept", text: correlation, o: Options{Negative: "keep"}, want: "a-b:0.5 a-c:-0.25", says: "2 missing values"},
	{name: "negative dropped", text: correlation, o: Options{Negative: "drop"}, want: "a-b:0.5 c", says: "1 edge of negative"},
	{name: "bad cell", text: strings.Replace(namedMatrix, "Cy,0,1", "Cy,0,x", 1), fails: `:4: the cell "x" is not a number`},
	{name: "bad first cell", text: strings.Replace(namedMatrix, "Ann,0", "Ann,x", 1), fails: `:2: the cell "x"`},
	{name: "cut off", text: strings.TrimSuffix(namedMatrix, ",0\n"), fails: ":4: the row has 2 values"},
	{name: "triangle without diagonal", text: "2\n0 3\n", o: Options{Format: "matrix"}, fails: "must include its diagonal"},
	{name: "triangle with diagonal", text: "0\n2 0\n0 3 0\n", o: Options{Format: "matrix"}, want: "0-1:2 1-2:3"},
	{name: "row or comment", text: ",p,q\n#x,1,0\ny,0,1\n", o: Options{Format: "incidence"}, fails: `comments="none"`},
	{name: "row, no comment", text: ",p,q\n#x,1,0\ny,0,1\n", o: Options{Format: "incidence", Comments: "none"}, want: "#x-p y-q"},
	{name: "folder", folder: files{"m1.csv": namedMatrix, "m2.csv": ",Ann,Di\nAnn,0,4\nDi,4,0\n"}, want: namedEdges + "|Ann-Di:4"},

	{name: "doubt", text: smallSquare, fails: `format="matrix".*columns=\["source", "target", "weight"\]`},
	{name: "doubt, a matrix", text: smallSquare, o: Options{Format: "matrix"}, want: "0-1:2 1-2"},
	{name: "doubt, a list", text: smallSquare, o: Options{Columns: roles("source,target,weight")}, want: "0-2 1"},
	{name: "square list", text: "source,target,weight\n0,1,1\n1,0,1\n1,1,0\n", want: "0-1:2"},
	{name: "indexed list", text: ",source,target,weight\n0,0,1,1\n1,1,0,1\n", want: "0-1:2"},

	{name: "incidence", text: ",g1,g2,g3\n501,1,0,0\n502,1,1,0\n", want: "501-g1 502-g1 502-g2 g3", says: "incidence"},
	{name: "counts", text: countMatrix, fails: `format="incidence"`},
	{name: "counts, said", text: countMatrix, o: Options{Format: "incidence"}, want: "x-g1:2 y-g2:3 g3"},
	{name: "bare incidence", text: "1 0 1\n0 1 0\n", o: Options{Format: "incidence"}, want: "0-target:0 0-target:2 1-target:1"},

	{name: "wide", text: wideEdges, want: "AA-BB:5 BB-CC|AA-CC:4 BB-CC:2|AA-BB:7 AA-CC:4 BB-CC:3"},
	{name: "wide from R", text: "exporter,importer,X2019,X2020\na,b,NA,2\n", want: "|a-b:2"},
	{name: "wide dates", text: "from,to,2020-02-01,2020-01-01\na,b,1,2\n", want: "a-b:2|a-b"},
	{name: "wide, which nodes", text: "p,q,r,2019,2020\na,b,c,1,2\n", fails: `columns=\{"source": "p", "target": "q"\}`},
	{name: "wide, named nodes", text: "p,q,r,2019,2020\na,b,c,1,2\n",
		o: Options{ColumnNames: map[string]string{"source": "p", "target": "q"}}, want: "a-b|a-b:2"},
	{name: "wide, said", text: "from,to,1,2\na,b,3,4\n", o: Options{Format: "wide"}, want: "a-b:3|a-b:4"},
}

func TestMatrices(t *testing.T) { checkReadings(t, false, matrixReadings) }

func TestWideLabels(t *testing.T) {
	checkReadings(t, true, []readingCase{
		{name: "years", text: "country,2019,2020\na,x,y\nb,x,NA\n", want: "a=x b=x|a=y"},
		{name: "pivoted", text: ",2019,2020\n1,0,1\n2,0,0\n", want: "1=0 2=0|1=1 2=0"},
	})
}

func TestStreamOfSymmetricMatrixHasBothDirections(t *testing.T) {
	s, err := ReadStream(t.Context(), readingCase{text: namedMatrix}.path(t), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for directed, want := range map[bool]int{false: 2, true: 4} {
		g, err := s.Graph(t.Context(), stream.Options{Directed: &directed})
		if err != nil || g.Snapshot(0).NumEdges() != want {
			t.Errorf("directed=%v: error %v, or not %d edges", directed, err, want)
		}
	}
}

func numpyReading(t testing.TB, file string, c readingCase) readingCase {
	data, err := os.ReadFile(filepath.Join("testdata", "numpy", file))
	if err != nil {
		t.Fatal(err)
	}
	c.name, c.file, c.text = file, file, string(data)
	return c
}

func npyHeader(shape string) string {
	header := fmt.Sprintf("{'descr': '|u1', 'fortran_order': False, 'shape': (%s), }\n", shape)
	return "\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header
}

func TestNumPy(t *testing.T) {
	const stack, arcs = "0-1:2 1-2|0-2:3 1", "0-1:2 1-2 2-0:4"
	directed := Options{Directed: new(true)}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	member, _ := archive.Create("ones.npy")
	_, _ = member.Write([]byte(npyHeader("2100, 2100") + strings.Repeat("\x01", 2100*2100)))
	_ = archive.Close()
	checkReadings(t, false, []readingCase{
		numpyReading(t, "first.npy", readingCase{want: stack, says: "axis 0"}),
		numpyReading(t, "last-fortran.npy", readingCase{want: stack, says: "axis 2"}),
		numpyReading(t, "arcs-fortran.npy", readingCase{o: directed, want: arcs}),
		numpyReading(t, "cube.npy", readingCase{fails: `format="time-first" or format="time-last"`}),
		numpyReading(t, "cube.npy", readingCase{o: Options{Format: "time-first"}, want: stack + "|0 1 2"}),
		numpyReading(t, "cube.npy", readingCase{o: Options{Format: "time-last"}, want: "0-1:2 1-2:3|0-2 1|0-1:4 2"}),
		numpyReading(t, "incidence.npy", readingCase{fails: `format="incidence"`}),
		numpyReading(t, "incidence.npy", readingCase{o: Options{Format: "incidence"}, want: "0-target:0 1-target:0 1-target:1 target:2"}),
		numpyReading(t, "pickle.npy", readingCase{fails: "pickled"}),
		numpyReading(t, "years.npz", readingCase{want: stack, says: "1 array that is no matrix"}),
		numpyReading(t, "mixed.npz", readingCase{fails: `columns=\{"weight": "stack"\}`}),
		numpyReading(t, "mixed.npz", readingCase{o: Options{ColumnNames: map[string]string{"weight": "stack"}}, want: stack}),
		numpyReading(t, "csr.npz", readingCase{o: directed, want: arcs}),
		numpyReading(t, "csc.npz", readingCase{o: directed, want: arcs}),
		numpyReading(t, "coo.npz", readingCase{o: directed, want: arcs}),
		{name: "huge shape", file: "a.npy", text: npyHeader("9999999, 9999999"), fails: "limit"},
		{name: "cut off", file: "a.npy", text: npyHeader("60000, 60000") + "\x01", fails: "cut off"},
		{name: "huge header", file: "a.npy", text: "\x93NUMPY\x02\x00\xff\xff\xff\xff{}", fails: "header"},
		{name: "packed ones", file: "a.npz", text: packed.String(), fails: "limit for a file of its size"},
	})
}

func TestArraysNameTheirSteps(t *testing.T) {
	for file, want := range map[string]string{"years.npz": "2019 2020", "seasons.npz": "winter spring"} {
		times := mustGraph(t, filepath.Join("testdata", "numpy", file), Options{}).Times()
		if got := times.Label(0) + " " + times.Label(1); got != want {
			t.Errorf("%s has the steps %s, want %s", file, got, want)
		}
	}
}

// FuzzMatrices checks that no file makes a reader of matrices panic.
func FuzzMatrices(f *testing.F) {
	for _, c := range matrixReadings {
		f.Add([]byte(c.text), uint8(0))
	}
	for _, file := range []string{"first.npy", "cube.npy", "years.npz", "csr.npz", "coo.npz"} {
		f.Add([]byte(numpyReading(f, file, readingCase{}).text), uint8(4))
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		path := filepath.Join(folder, []string{"f.csv", "f.npz"}[choice/4%2])
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		o := Options{Format: []string{"", "matrix", "incidence", "wide"}[choice%4]}
		_, _ = ReadGraph(t.Context(), path, o)
		_, _ = ReadCommunities(t.Context(), path, o)
	})
}
