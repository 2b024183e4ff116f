package format

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/core/work"
)

// naming returns options with names of columns, given as "role=name" or "role=name+name".
func naming(o Options, pairs ...string) Options {
	o.ColumnLists = map[string][]string{}
	for _, pair := range pairs {
		role, names, _ := strings.Cut(pair, "=")
		o.ColumnLists[role] = strings.Split(names, "+")
	}
	return o
}

func fault(name string) string { return filepath.Join("testdata", "faults", name) }

func TestListsInCellsAreNoticedWhateverTheSeparator(t *testing.T) {
	for _, separator := range []string{";", "; ", ", ", "|", " and ", " & ", "/", "+", " ", "\n", "、", "_"} {
		text := strings.ReplaceAll("from,to\nann,\"bo@cy\"\nbo,\"cy@di@ann\"\ncy,\"ann@bo\"\ndi,cy\n", "@", separator)
		_, err := ReadGraph(t.Context(), readingCase{text: text}.path(t), Options{})
		question, asks := errors.AsType[*reading.Question](err)
		if !asks {
			t.Fatalf("with %q, got %v, want a question", separator, err)
		}
		var split string
		if _, err := fmt.Sscanf(question.Answers[0].Arguments[0].String(), "split=%q", &split); err != nil {
			t.Fatal(question)
		}
		const want = "ann-bo:2 ann-cy:2 bo-cy:2 bo-di cy-di"
		if got := showGraph(mustGraph(t, readingCase{text: text}.path(t), Options{Split: split})); got != want {
			t.Errorf("with %q, split=%q gives %s, want %s", separator, split, got, want)
		}
	}
}

func TestRowsThatAreNotPairs(t *testing.T) {
	const papers = "Authors,Title,Year\n\"Roe, A; Poe, B; Lee, C\",x,2001\n\"Roe, A; Poe, B\",y,2001\n\"Wu, D\",z,2002\n"
	const votes = "year,bill,member,vote\n1,a,p,yes\n1,a,q,yes\n1,a,r,no\n1,b,q,no\n1,b,r,no\n2,a,p,no\n2,a,r,no\n2,a,r,no\n"
	semicolons := Options{Split: ";"}
	checkReadings(t, false, []readingCase{
		{name: "commas in names", text: "from,to\n\"Roe, Ann\",\"Poe, Bo\"\n\"Lee, Cy\",\"Roe, Di\"\n", want: "Lee, Cy-Roe, Di Poe, Bo-Roe, Ann"},
		{name: "and in a name", text: "from,to\nSerbia and Montenegro,Serbia\nMontenegro,Serbia and Montenegro\n", want: "Montenegro-Serbia and Montenegro Serbia-Serbia and Montenegro"},
		{name: "printed lists", text: "from,to\na,\"['b', 'c, jr']\"\nb,[]\n", o: Options{Split: ","}, want: "a-b a-c, jr"},
		{name: "printed lists are noticed", text: "from,to\na,\"['b', 'c']\"\n", fails: `split=","`},
		{name: "quoted addresses", text: "from\tto\na\tb, \"Roe, Ann\" <r@x>\n", o: Options{Split: ","}, want: `"Roe, Ann" <r@x>-a a-b`},
		{name: "not split", text: "from,to\na,b;c\nb,a;c\n", o: Options{Split: "none"}, want: "a-b;c a;c-b"},
		{name: "our own layout", text: "step,source,target,weight\n0,a,b;c,1\n0,b,NA,1\n0,c,NA,1\n", want: "NA-b NA-c a-b;c"},
		{name: "a fault keeps its line", text: "from,to,time\na,b;c,1\nb,c,soon\n", o: semicolons, fails: `f.txt:3: the time "soon"`},

		{name: "authors are noticed", text: papers, fails: `columns={"members": "Authors", "time": "Year"}, split=";"`},
		{name: "authors", text: papers, o: semicolons, want: "Lee, C-Poe, B Lee, C-Roe, A Poe, B-Roe, A:2|Wu, D"},
		{name: "members need a separator", text: papers, o: naming(Options{}, "members=Authors"), fails: `"Authors"}, split=";"`},
		{name: "shared", text: papers, o: Options{Split: ";", PairWeight: "shared", Until: "2001"}, want: "Lee, C-Poe, B:0.5 Lee, C-Roe, A:0.5 Poe, B-Roe, A:1.5"},
		{name: "cumulative", text: papers, o: Options{Split: ";", Cumulative: true, Where: map[string][]string{"Title": {"y", "z"}}}, want: "Poe, B-Roe, A|Poe, B-Roe, A Wu, D"},
		{name: "weighted", text: "members,weight\na;b;a,3\n", o: naming(semicolons, "members=members"), want: "a-b:3"},
		{name: "a column for each player", text: "t,p1,p2,p3\n1,a,b,c\n2,a,d,\n", fails: `"members": \["p1", "p2", "p3"\]`},
		{name: "players", text: "t,p1,p2,p3\n1,a,b,c\n2,a,d\n", o: naming(Options{}, "members=p1+p2+p3"), want: "a-b a-c b-c|a-d"},
		{name: "votes are noticed", text: votes, fails: `"source": "member", "gathering": \["bill", "vote"\], "time": "year"`},
		{name: "votes", text: votes, o: naming(Options{}, "source=member", "gathering=bill+vote"), want: "p-q q-r|p-r"},
		{name: "no gathering named", text: "who,flock\na,\nb,\nc,1\nd,1\n", o: naming(Options{}, "source=who", "gathering=flock"), want: "c-d a b"},
		{name: "directed gatherings", text: papers, o: Options{Split: ";", Directed: new(true)}, fails: "neither directed nor two-mode"},
		{name: "pair_weight without gatherings", text: "from,to\na,b\n", o: Options{PairWeight: "shared"}, fails: "is for gatherings"},

		{name: "several targets", text: "from,to,cc\na,b,c\nd,,\n", o: naming(Options{}, "target=to+cc"), want: "a-b a-c d"},
		{name: "choices in words", text: "pupil,best friend,other friend\nann,bo,cy\nbo,cy,ann\ncy,ann,bo\n", o: Options{Header: new(true)}, fails: `"target": \["best friend", "other friend"\]`},
		{name: "0 for no choice", text: "id,f1,f2\n1,2,0\n2,1,0\n", o: naming(Options{}, "source=id", "target=f1+f2"), fails: `missing=\["0"\]`},
		{name: "ordinals", text: "Student,First choice,2nd choice\nann,bo,cy\nbo,cy,ann\ncy,ann,bo\n", o: Options{Header: new(true)}, fails: `"target": \["First choice", "2nd choice"\]`},
		{name: "choices filled with NA", text: "id,f1,f2,f3\n1,2,NA,NA\n2,3,1,NA\n3,1,NA,NA\n4,1,2,3\n", fails: `"target": \["f1", "f2", "f3"\]`},
		{name: "copies", text: "From,To,Cc\na,b;c,d\nb,a;c,\n", fails: `"target": \["To", "Cc"\]}, split=";"`},
		{name: "a sponsor", text: "bill,year,sponsor,cosponsors\nx,1,a,b;c\ny,1,b,a;c;d\n", fails: `"members": \["sponsor", "cosponsors"\]`},
		{name: "0 for no partner", text: "focal,partner\n" + strings.Repeat("1,2\n2,3\n3,4\n4,5\n5,1\n1,0\n2,0\n", 5), fails: `missing=\["0"\]`},
		{name: "0 as a root", text: "child,parent\n" + strings.Repeat("1,0\n2,0\n3,1\n4,2\n5,3\n6,4\n7,5\n", 5), want: "0-1:5 0-2:5 1-3:5 2-4:5 3-5:5 4-6:5 5-7:5"},
		{name: "nobody", text: "from,to\na,unknown\nb,unknown\na,b\n", fails: `missing=\["unknown"\] if it does, or missing=\[\]`},
		{name: "missing", text: "from,to\na,-\nb,-\nc,a;-\n", o: Options{Missing: []string{"-"}, Split: ";"}, want: "a-c b"},
		{name: "Namibia", text: "from,to\nZA,NA\nAO,NA\n", o: Options{Missing: []string{}}, want: "AO-NA NA-ZA"},
		{name: "Old Nan", text: "from,to\nBran,Nan\nArya,Nan\n", want: "Arya-Nan Bran-Nan"},
	})
}

func TestFilters(t *testing.T) {
	const games = "u,v,date,round,k\na,b,2020-01-31 23:00,regular,1.0\nb,c,2020-02-01 09:00,final,2.0\nc,d,2021-01-01 00:00,regular,2.0\n"
	where := func(column string, values ...string) Options {
		return Options{Where: map[string][]string{column: values}}
	}
	checkReadings(t, false, []readingCase{
		{name: "where", text: games, o: where("round", "regular"), want: "a-b|c-d", says: "1 row that where= leaves out"},
		{name: "a number", text: games, o: where("k", "2"), want: "b-c|c-d"},
		{name: "a role", text: games, o: where("source", "a", "b"), want: "a-b|b-c"},
		{name: "no such column", text: games, o: where("stage", "x"), fails: `the columns are \["u"`},
		{name: "no such value", text: games, o: where("round", "Regular"), fails: `leaves no row.*"regular"`},
		{name: "a whole day", text: games, o: Options{Until: "2020-01-31"}, want: "a-b", says: "2 nodes.*2 rows outside"},
		{name: "a whole month", text: games, o: Options{Since: "2020-02", Until: "2020-02"}, want: "b-c"},
		{name: "a whole year", text: games, o: Options{Until: "2020"}, want: "a-b|b-c"},
		{name: "intervals are cut", text: "u,v,start,end\na,b,0,9\nb,c,4,5\n", o: Options{Since: "3", Until: "4"}, want: "a-b|a-b b-c"},
		{name: "nothing left", text: games, o: Options{Since: "2030"}, fails: "no link in the period"},
		{name: "not a table", text: "*Vertices 2\n*Edges\n1 2\n", o: where("a", "b"), fails: "no table of rows"},
	})
}

func TestAGatheringHasALimit(t *testing.T) {
	var csv strings.Builder
	csv.WriteString("who,what\n")
	for member := range maxGathering + 1 {
		fmt.Fprintf(&csv, "%d,all\n", member)
	}
	checkReadings(t, false, []readingCase{{
		text: csv.String(), o: naming(Options{}, "source=who", "gathering=what"), fails: `f.txt:2: the gathering has 10001 members, and the limit is 10000`,
	}})
}

// Gatherings must give the graph that their pairs give when they are written out, under any window or filter.
func TestGatheringsAreTheirPairs(t *testing.T) {
	random := work.Rand(1)
	gatherings, pairs := "members,start,end,kind\n", "source,target,onset,end,kind,weight\n"
	for range 60 {
		members, start := random.Perm(12)[:2+random.IntN(5)], random.IntN(9)
		rest := fmt.Sprintf("%d,%d,%c", start, start+1+random.IntN(3), 'x'+random.IntN(2))
		gatherings += strings.Trim(fmt.Sprint(members), "[]") + "," + rest + "\n"
		for i, u := range members {
			for _, v := range members[:i] {
				pairs += fmt.Sprintf("%d,%d,%s,%v\n", u, v, rest, 1/float64(len(members)-1))
			}
		}
	}
	read := func(text string, o Options) *stream.Stream {
		s, err := ReadStream(t.Context(), readingCase{text: text}.path(t), o)
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	gathered, plain := read(gatherings, naming(Options{Split: " ", PairWeight: "shared"}, "members=members")), read(pairs, Options{})
	for name, keep := range map[string]func(stream.Row) bool{
		"all": func(stream.Row) bool { return true }, "a kind": func(r stream.Row) bool { return r.Text("kind") == "x" },
		"without a node": func(r stream.Row) bool { return r.Source != 3 && r.Target != 3 },
	} {
		for _, o := range []stream.Options{{}, {Window: "4"}, {Window: "3", Step: "1"}, {Cumulative: true}} {
			got, err := gathered.Where(keep).Graph(t.Context(), o)
			want, wantErr := plain.Where(keep).Graph(t.Context(), o)
			if err != nil || wantErr != nil || !got.HasGatherings() || want.HasGatherings() || got.Len() != want.Len() {
				t.Fatalf("%s, %v: errors %v and %v, or other steps", name, o, err, wantErr)
			}
			for step := range got.Len() {
				near := func(a, b graph.Edge) bool { return a.U == b.U && a.V == b.V && math.Abs(a.Weight-b.Weight) < 1e-9 }
				if !slices.EqualFunc(got.Cursor().Edges(step), want.Cursor().Edges(step), near) {
					t.Errorf("%s, %v: step %d differs", name, o, step)
				}
			}
		}
	}
	got, _ := gathered.Summary(t.Context())
	if want, _ := plain.Summary(t.Context()); got != want || gathered.Len() != plain.Len() || !gathered.HasGatherings() {
		t.Errorf("the stream of gatherings has %d rows and %+v, want %d and %+v", gathered.Len(), got, plain.Len(), want)
	}
}

func TestAQuestionRepeatsTheAnswersGiven(t *testing.T) {
	path := readingCase{text: "p,q,when,w\na,b;c,03/04/2020,-1\nb,a;c,04/03/2020,1\n"}.path(t)
	_, err := ReadGraph(t.Context(), path, Options{ColumnNames: map[string]string{"source": "p"}, Split: ";", Dates: "day-first"})
	const want = `pass columns={"source": "p"}, split=";", dates="day-first", negative="keep" for a signed graph`
	if question, asks := errors.AsType[*reading.Question](err); !asks || len(question.Answers) != 2 || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a question with %s", err, want)
	}
}

func TestFilesThatOnceWentWrong(t *testing.T) {
	directed := Options{Directed: new(true)}
	for _, c := range []struct {
		file        string
		o           Options
		want, fails string // want is the graph, or its number of steps and what the note says
	}{
		{file: "recipients.csv", o: Options{Split: ","}, want: "150 rows, 24 nodes"},
		{file: "nominations.csv", fails: `all targets of "id"`},
		{file: "positions.csv", fails: "these are positions"},
		{file: "disputes.csv", want: "11-12|12-13|11-13 14-15"},
		{file: "points.csv", fails: `if "Points" is the weight`},
		{file: "papers.csv", o: Options{ColumnNames: map[string]string{"source": "Authors", "target": "Title"}}, want: `ignored "Volume"`},
		{file: "trade.csv", fails: `"source": "Reporter", "target": "Partner", "weight": "Trade Value (US$)", "time": "Year"`},
		{file: "layers.csv", want: "dropped 1 link between layers"},
		{file: "history.csv", want: "Ada-Belo|Ada-Belo Belo-Corin|Belo-Corin|Ada-Corin|Ada-Belo"},
		{file: "hours.csv", want: "3 steps (times 0 to 3)"},
		{file: "late-node.graphml", want: `whatever its attribute "time"`},
		{file: "comment.txt", want: "1-2 2-3\n"},
		{file: "mixed-type.csv", o: directed, want: "a-b b-c c-b\n"},
		{file: "polars_duration.parquet", o: Options{Window: "day"}, want: "a-b|b-c|a-c\n"},
		{file: "hive", want: "150 rows, 11 nodes, 2 steps (times 2021-03-01"},
		{file: "hive/*/*.parquet", want: "150 rows, 11 nodes, 2 steps (times 2021-03-01"},
		{file: "spark", want: "100 rows, 11 nodes, 100 steps (times 2021-03-27T22:00:00Z"},
		{file: "null_page_v2.parquet", want: "a-b\n"},
		{file: "duckdb_infinity.parquet", want: "to 2021-04-01T02:00:00Z"},
		{file: "duckdb_interval.parquet", want: "to 2021-04-01T02:30:00Z"},
		{file: "duration_hmm.xlsx", want: "to 2021-03-01T10:05:00Z"},
		{file: "pandas_timedelta.xlsx", fails: `time_unit="d" or time_unit="s"`},
		{file: "pandas_timedelta.xlsx", o: Options{TimeUnit: "d"}, want: "to 2021-03-02T01:30:00Z"},
		{file: "infinity.json", want: "a-b c|a-b b-c|a-b b-c\n"},
		{file: "records.json", want: "Elm Bay-Port Ash|Elm Bay-Fir Hill|Fir Hill-Port Ash\n"},
		{file: "v3.npy", want: "4 steps"},
		{file: "merged.xlsx", want: "a-b a-c b-c|a-c\n"},
		{file: "nx_time.net", want: "3 steps (times 1 to 3)"},
		{file: "yyyymmddhh.csv", fails: `time_unit="yyyymmddhh"`},
		{file: "yyyymmddhh.csv", o: Options{TimeUnit: "yyyymmddhh"}, want: "2021-03-01T09:00:00Z to 2021-04-02T09:00:00Z"},
		{file: "net.gdf", fails: "is GDF, which is not read"},
		{file: "two-keys-edges.csv", o: Options{NodeFile: fault("two-keys.csv")}, fails: `node_column="index" to match 5 of 5`},
		{file: "float-ids-edges.csv", o: Options{NodeFile: fault("float-ids.csv")}, want: `by its column "member"`},
		{file: "edges.csv", o: Options{NodeFile: fault("two-sheets.xlsx")}, fails: `node_sheet="Staff"`},
		{file: "edges.csv", o: Options{NodeFile: fault("two-sheets.xlsx"), NodeSheet: "Staff"}, want: "attributes ["},
	} {
		var note string
		c.o.Note = func(line string) { note = line }
		got, err := showFile(t, fault(c.file), c.o, false)
		if (err != nil) != (c.fails != "") || !strings.Contains(fmt.Sprint(got, "\n", note, err), c.want+c.fails) {
			t.Errorf("%s: got %.200s, the note %s and the error %v, want %s", c.file, got, note, err, c.want+c.fails)
		}
	}
	clean, marked := mustGraph(t, fault("no-partner-clean.csv"), Options{}), mustGraph(t, fault("no-partner.csv"), Options{Missing: []string{"NA"}})
	for step := range clean.Len() {
		if !slices.Equal(clean.Cursor().Edges(step), marked.Cursor().Edges(step)) {
			t.Fatalf("step %d has other edges once NA names nobody", step)
		}
	}
	mustGraph(t, fault("matches.csv"), Options{Account: func(a reading.Account) {
		if a.Doubts != nil {
			t.Errorf("a column of venues gives the doubts %v", a.Doubts)
		}
	}})
}

func TestShardsOfText(t *testing.T) {
	checkReadings(t, false, []readingCase{
		{name: "with headers", folder: files{"part-00000-x.csv": "from,to,t\na,b,1\n", "part-00001-x.csv": "from,to,t\nb,c,1\n", "_SUCCESS": ""}, want: "a-b b-c"},
		{name: "without", folder: files{"part-r-00000": "1 2\n", "part-r-00001": "2 3"}, want: "1-2 2-3"},
		{name: "that differ", folder: files{"a.csv": "from,to,t\na,b,1\n", "b.csv": "to,from,t\nb,c,1\n", "_SUCCESS": ""}, fails: "their columns differ"},
		{name: "JSON Lines", text: "{\"from\": \"a\", \"to\": [\"b\", \"\\u00e9\"]}\n{\"to\": [\"c\"], \"from\": \"b\"}\n", o: Options{Split: ","}, want: "a-b a-é b-c"},
		{name: "JSON cut off", text: `[{"from": "a", "to": "b"}`, fails: "cut off"},
	})
}

func TestTimesAsPeopleWriteThem(t *testing.T) {
	checkReadings(t, false, []readingCase{
		{
			name: "e-mail", text: "from,to,date\na,b,\"Mon, 14 May 2001 16:39:00 -0700 (PDT)\"\nb,c,\"Tue, 15 May 01 08:00 EST\"\n",
			want: "a-b|b-c", says: "2001-05-14T23:39:00Z to 2001-05-15T13:00:00Z",
		},
		{name: "lengths", text: "u,v,start,duration\na,b,2020-01-01 00:00,1 days 02:00:00\nb,c,2020-01-01 00:00,PT26H\n", want: "a-b b-c", says: "to 2020-01-02T02:00:00Z"},
		{name: "minutes", text: "u,v,start,duration (min)\na,b,2020-01-01 00:00,90\n", want: "a-b", says: "to 2020-01-01T01:30:00Z"},
		{name: "months", text: "from,to,Jan,Feb,Mar\na,b,1,0,2\n", want: "a-b||a-b:2"},
		{name: "a list of years", text: "from,to,years\na,b,2001\nb,c,2001;2003\n", want: "a-b b-c|b-c"},
		{name: "a list of dates", text: "from,to,v,seen\na,b,1,\"['2020-01-01', '2020-01-05']\"\nb,c,1,['2020-01-02']\nb,c,1,['2020-01-02']\n", want: "a-b|b-c:2|a-b"},
		{name: "mixed units in the header", text: "from,to,30min,2h\na,b,1,2\n", want: "a-b|a-b:2", says: "times 30 to 120"},
	})
}

func TestAttributesAreReadAsLinksAre(t *testing.T) {
	const people = "id;height;born;code;income\na;1,75;24/05/1998;007;1.200,50\nb;NA;03/04/2001;010;900\n"
	g := mustGraph(t, readingCase{text: "a b\n"}.path(t), Options{NodeFile: readingCase{text: people}.path(t)})
	got := map[string]string{}
	for _, column := range g.Attributes().Columns() {
		got[column] = g.Attributes().Value(column, "a") + " " + g.Attributes().Value(column, "b")
	}
	want := map[string]string{"height": "1.75 ", "born": "1998-05-24 2001-04-03", "code": "007 010", "income": "1200.5 900"}
	if !maps.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
