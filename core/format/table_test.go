package format

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

var layoutCases = []readingCase{
	{name: "our intervals", text: "source,target,start,end,weight\na,b,0,2,0.5\nc,,1,4,\n", want: "a-b:0.5|a-b:0.5 c|c|c"},
	{name: "intervals start at their first time", text: "source,target,start,end\na,b,100,102\nb,c,103,104\n", want: "a-b|a-b||b-c"},
	{name: "overlapping intervals add up exactly", text: "source,target,start,end,weight\na,b,0,3,0.1\nb,a,1,2,1e20\n", want: "a-b:0.1|a-b:1e+20|a-b:0.1"},
	{name: "steps are one an integer, from the first", text: "step,source,target,weight\n100,a,b,2\n102,a,,\n103,,,\n", want: "a-b:2||a|"},
	{name: "header only", text: "source,target,start,end\n", want: "", says: "0 steps"},
	{name: "SocioPatterns", text: "20\t1\t2\tA\tA\n20\t2\t3\tA\tB\n40\t1\t3\tA\tB\n", want: "1-2 2-3|1-3"},
	{name: "SocioPatterns without classes", text: "20 1 2\n40 2 3\n60 1 3\n", want: "1-2|2-3|1-3"},
	{name: "SocioPatterns with a header", text: "t,i,j,Ci,Cj\n1,5,6,A,B\n", want: "5-6"},
	{name: "SNAP", text: "1 2 1082040961\n3 4 1082155839\n", want: "1-2|3-4"},
	{name: "SNAP static", text: "# Directed graph\n# FromNodeId\tToNodeId\n0\t1\n1\t0\n", want: "0-1:2", says: "directed edges are folded"},
	{name: "commented header", text: "# src dst weight\n1 2 3\n2 3 4\n", want: "1-2:3 2-3:4"},
	{name: "KONECT", text: "% asym positive\n% 2 2 2\n1 2 3 7\n2 1 1 7\n", want: "1-2:4", says: "directed"},
	{name: "KONECT bipartite", text: "% bip unweighted\n1 1\n1 2\n", want: "L1-R1 L1-R2"},
	{name: "KONECT dynamic", text: "% sym dynamic\n1 2 +1 5\n2 3 1 5\n1 2 -1 6\n", want: "1-2 2-3|2-3"},
	{name: "Network Repository years", text: "1 2 2005\n1 3 2008\n", want: "1-2|1-3"},
	{name: "Matrix Market", text: "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.5\n3 1 2\n", want: "1-2:0.5 1-3:2"},
	{name: "DyNetx snapshots", text: "1 2 0\n2 3 0\n1 3 1\n", want: "1-2 2-3|1-3"},
	{name: "DyNetx intervals", text: "1 2 0 2\n2 3 1 3\n", want: "1-2|1-2 2-3|2-3"},
	{name: "DyNetx stream", text: "1 2 + 0\n2 3 + 1\n1 2 - 2\n2 3 - 3\n", want: "1-2|1-2 2-3|2-3"},
	{
		name: "TILES stream", text: "+\t1\t2\t10\n+\t4\t4\t10\n-\t5\t6\t20\n+\t2\t3\t20\n-\t2\t1\t30\n",
		want: "1-2 4|1-2 2-3 4|2-3 4", says: "dropped 1 self-loop, 1 removal of an absent edge",
	},
	{name: "a renewal in a stream", text: "a b + 0\na b + 2\na b - 2\n", want: "a-b|a-b", says: "removed and added at one time"},
	{name: "dynbench", file: "g.tgraph", text: "0 1 2 1\n1 2 3 2\n", want: "0-1:2|1-2:3"},
	{name: "LFR", file: "network.dat", text: "1\t2\t0.5\n2\t1\t0.5\n2\t3\t2\n3\t2\t2\n", want: "1-2:0.5 2-3:2", says: "both ways"},
	{name: "not every edge both ways", text: "1 2\n2 1\n2 3\n", want: "1-2:2 2-3"},
	{name: "networkDynamic", text: "\"\",\"onset\",\"terminus\",\"tail\",\"head\",\"duration\"\n\"1\",0,2,1,2,2\n\"2\",1,1,2,3,0\n\"3\",-Inf,Inf,4,5,Inf\n", want: "1-2 4-5|1-2 2-3 4-5"},
	{name: "Gephi", text: "Source,Target,Type,Id,Weight\na,b,Directed,0,1.5\nb,a,Directed,1,1.0\n", want: "a-b:2.5", says: "directed edges"},
	{name: "Gephi intervals", text: "Source,Target,timeset\na,b,\"<[1.0, 2.0]; [4.0, 4.0]>\"\n", want: "a-b|a-b||a-b"},
	{name: "networkx", text: "a b {'weight': 2.5, 'c': 'x y'}\nb c {}\n", want: "a-b:2.5 b-c"},
	{name: "durations", text: "u,v,start,duration\n1,2,5,2\n", want: "1-2|1-2"},
	{name: "unknown header", text: "who,whom,at\na,b,2020-01-01\nb,c,2020-01-02\n", want: "a-b|b-c"},
	{name: "letters are nodes", text: "u v\nv w\nw u\n", want: "u-v u-w v-w"},
	{name: "letters that do not recur", text: "a,b\nc,d\n", want: "a-b c-d"},
	{name: "numbered names", text: "node1,node2\nnode3,node4\n", want: "node1-node2 node3-node4"},
	{name: "a header of letters", text: "u,v\nAnn,Bob\n", want: "Ann-Bob"},
	{name: "a header of a pair", text: "Character1,Character2\nAnn,Bob\n", want: "Ann-Bob"},
	{name: "a header of a pair, by words", text: "from_user,to_user\nAnn,Bob\n", want: "Ann-Bob"},
	{name: "a weight by another name", text: "source,target,time,total_weight\na,b,1,4\n", want: "a-b:4"},
	{name: "signs in words", text: "u,v,t,action\n1,2,0,Add\n2,3,1,Add\n1,2,1,Delete\n", want: "1-2|2-3"},
	{name: "lookalikes", text: "source,target\n1,Bob\n1.0,Cy\n", want: "1-Bob 1.0-Cy", says: `stay apart, such as "1" and "1.0"`},
	{name: "lookalikes in Unicode", text: "source,target\nZo\u00eb,Zoe\u0308\n", want: "Zoe\u0308-Zo\u00eb", says: "look alike"},
	{name: "placeholders", text: "source,target\n1,NA\n", want: "1-NA", says: `"NA" is read as a name`},
	{name: "pandas without names", text: ",0,1,2\n0,5,6,0\n1,6,7,1\n", want: "5-6|6-7"},
	{name: "pandas without names or index", text: "0,1,2\n5,6,0\n", want: "5-6|0-1", says: "header=True"},
	{name: "R without names", text: "V1,V2,V3\n20,4,5\n40,5,6\n60,4,6\n", want: "4-5|5-6|4-6"},
	{name: "R with row names", text: "\"from\" \"to\" \"time\"\n\"1\" \"a\" \"b\" 1\n\"2\" \"b\" \"c\" 2\n", want: "a-b|b-c"},
	{name: "a pair after an index", text: "idx,gene_a,gene_b,time\n0,a,b,1\n", want: "a-b"},
	{name: "Gephi time stamps", text: "Source,Target,timeset\na,b,\"<[1.0, 4.0]>\"\nb,c,<[2.0]>\n", want: "a-b|b-c|a-b"},
	{name: "Gephi time stamps, named", text: "Source,Target,Timestamp\na,b,\"<[1.0, 4.0]>\"\n", want: "a-b|a-b"},
	{name: "listed roles", text: "x 5 a b\nx 6 b c\n", o: Options{Columns: roles(",time,source,target")}, want: "a-b|b-c"},
	{name: "named roles", text: "p,q,r,weight\na,b,1,7\n", o: Options{ColumnNames: map[string]string{"source": "P", "target": "q", "time": "r", "weight": ""}}, want: "a-b"},
	{name: "a window says that there is a time", text: "1 2 3\n2 3 15\n3 1 16\n", o: Options{Window: "10"}, want: "1-2|1-3 2-3"},
	{name: "names survive", text: "007 7\n9007199254740993 9007199254740992\n", want: "7-007 9007199254740992-9007199254740993"},
	{name: "dropped rows", text: "source,target,weight\na,a,1\nb,,1\n,c,1\nd,e,0\n", want: "a b c d e", says: "2 rows with an empty end, 1 self-loop, 1 edge of weight 0"},
}

func TestLayouts(t *testing.T) { checkReadings(t, false, layoutCases) }

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const plain, want = "source,target,time,weight\nZoë,b,1,0.5\nb,c,2,2\n", "Zoë-b:0.5|b-c:2"
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, mark).NewEncoder().String(plain)
		return text
	}
	var cases []readingCase
	for name, text := range map[string]string{
		"gzip": gzipped(plain), "byte-order mark": "\ufeff" + plain, "Windows-1252": strings.ReplaceAll(plain, "ë", "\xeb"),
		"UTF-16": utf16(unicode.LittleEndian, unicode.UseBOM), "UTF-16 unmarked": utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"CRLF": strings.ReplaceAll(plain, "\n", "\r\n"), "CR": strings.ReplaceAll(plain, "\n", "\r"), "no last line end": strings.TrimSpace(plain),
		"semicolons": strings.NewReplacer(",", ";", ".", ",").Replace(plain), "tabs": strings.ReplaceAll(plain, ",", "\t"),
		"spaces": strings.NewReplacer(",", "   ", ".", ",").Replace(plain), "stray spaces": strings.ReplaceAll(plain, ",", " , "),
		"aligning tabs": "source\ttarget\ttime\tweight\nZoë\t\tb\t1\t0.5\nb\t\t\tc\t2\t2\n", "Excel's first line": "sep=|\n" + strings.ReplaceAll(plain, ",", "|"),
		"title": "Contacts, 2020,,\n\nExported today\n" + plain, "comments and blanks": "# made up\n" + strings.ReplaceAll(plain, "\n", "\n,,,\n\n% x\n"),
		"synonyms": "From,TO,Time Stamp,Count\nZoë,b,1,0.5\nb,c,2,2\n", "extra columns": "id,weight,place,time,target,source\n1,2,x y,2,c,b\n2,.5,z,1,b,Zoë\n",
		"joined files": plain[:len(plain)-8] + "\ufeffsource,target,time,weight\nb,c,2,2\n",
	} {
		cases = append(cases, readingCase{name: name, text: text, want: want})
	}
	checkReadings(t, false, append(cases,
		readingCase{name: "quoted names", text: "source,target\n\"Lee, Ann\",\"say \"\"hi\"\"\"\n", want: `Lee, Ann-say "hi"`},
		readingCase{name: "spaces in names", text: "Ann Lee\tBob Ray\nAnn Lee\tCy\n", want: "Ann Lee-Bob Ray Ann Lee-Cy"},
		readingCase{name: "decimal commas among spaces", text: "a b 0,5\nb c 1,5\n", o: Options{Columns: roles("source,target,weight")}, want: "a-b:0.5 b-c:1.5"},
		readingCase{name: "hashtags", text: "#a,#b\n#b,#c\n", want: "#a-#b #b-#c"},
		readingCase{name: "named encoding", text: "\xe0 \xe1\n", o: Options{Encoding: "windows-1251"}, want: "а-б"},
		readingCase{name: "skipped lines", text: "my data\n1 2\n", o: Options{Skip: 1}, want: "1-2"},
	))
}

var faultCases = []readingCase{
	{name: "weight or time", text: "1 2 3\n2 3 5\n1 3 4\n", fails: `is column 3 a weight or a time\? Pass columns=\["source", "target", "weight"\] or .*\n    1 2 3\n`},
	{name: "unknown third column", text: "source,target,x\na,b,3\n", fails: `what is the column "x"\? Pass columns=`},
	{name: "four columns", text: "1 2 3 2\n2 3 1 5\n1 3 4 4\n", fails: `does not say what its columns are; pass columns=`},
	{name: "two times", text: "source,target,date,time\na,b,2020-01-01,2020-03-05\n", fails: `what are the columns "date" and "time"`},
	{name: "day or month", text: "a,b,03/04/2020\n", fails: `f.txt:1: .*dates="day-first".*a,b,03/04/2020`},
	{name: "both orders", text: "a,b,13/04/2020\na,b,04/13/2020\n", fails: `f.txt:2: .*can only be month-first`},
	{name: "thousands or decimals", text: "source;target;weight\na;b;1.234\n", fails: `f.txt:2: .*decimal=`},
	{name: "comment or name", text: "source,target\na,b\n#c,d\n", fails: `f.txt:3: .*comments="none"`},
	{name: "negative weight", text: "source,target,weight\n\n\"a\nb\",c,1\nb,c,-2\n", fails: `f.txt:5: the weight is -2`},
	{name: "NaN weight", text: "source,target,weight\r\nb,c,NaN\r\n", fails: `f.txt:2: the weight "NaN" is not a number`},
	{name: "infinite weight", text: "source,target,weight\rb,c,1\rb,c,inf\r", fails: `f.txt:3: the weight is inf`},
	{name: "weights that overflow", text: "source,target,start,end,weight\na,b,0,2,1e308\na,b,1,2,1e308\n", fails: `a-b has weight \+Inf`},
	{name: "no weight", text: "source,target,weight\na,b,1\nb,c\n", fails: `f.txt:3: the edge has no weight`},
	{name: "short row", text: "1 2 0\n2 3 1\n3 4\n", fails: `f.txt:3: "3 4" has 2 cells`},
	{name: "cut-off row", text: "source,target,start,end\na,b,0,1\na,b,1", fails: `f.txt:3: the row ends before its end`},
	{name: "long row", text: "source,target\na,b\nb,c,4\n", fails: `f.txt:3: .* has 3 cells`},
	{name: "bad time", text: "source,target,time\na,b,1\nb,c,soon\n", fails: `f.txt:3: the time "soon"`},
	{name: "no time", text: "source,target,time\na,b,\n", fails: `f.txt:2: the row has no time`},
	{name: "backwards", text: "source,target,start,end\na,b,3,1\n", fails: `f.txt:2: the row ends before it starts`},
	{name: "inclusive end", text: "source,target,start,end\na,b,3,3\n", fails: `f.txt:2: .*exclusive`},
	{name: "nanoseconds", text: "u,v,t\n1,2,1600000000000000001\n", fails: `f.txt:2: .*too many digits`},
	{name: "open quote", text: "source,target\n\"a,b\nc,d\n", fails: `f.txt:2: the quote`},
	{name: "cut-off gzip", text: gzipped(strings.Repeat("1 2\n", 100))[:25], fails: `f.txt:\d+: the gzip data is cut off`},
	{name: "mixed encodings", text: "é é\né \xe9\n", fails: `f.txt:2: the text is not UTF-8`},
	{name: "another code page", text: "a b\n\xc8\xe2\xe0\xed b\n", fails: `f.txt:2: .*encoding="windows-1251"`},
	{name: "communities", text: "node,community,start,end\na,x,0,1\n", fails: `read_communities`},
	{name: "unknown ends", text: "msg,author,parent,time\n100,a,b,1\n101,b,c,2\n", fails: `to link "author" to "parent"`},
	{name: "unknown end", text: "source,target,start,left\na,b,0,3\n", fails: `if "left" is the end`},
	{name: "row numbers", text: "0 21 22 5\n1 22 23 5\n2 21 23 5\n3 21 22 6\n4 22 23 6\n5 21 23 7\n6 21 22 7\n7 22 23 8\n", fails: `columns=\[None, "source", "target", "time"\]`},
	{name: "matrix", text: ",0,1\n0,0,1\n1,1,0\n", want: "0-1"},
	{name: "another format", file: "g.lgl", text: "# a\nb 2\n", fails: `cannot be read`},
	{name: "a time by an unknown name", text: "source,target,weight,edition\na,b,1,1\na,b,2,2\n", fails: `what is the column "edition"`},
	{name: "empty", text: "\n", fails: `has no rows`},
	{name: "one column", text: "a\nb\n", fails: `separator=`},
	{name: "binary", text: "\x00\x00\x00\x00\x01", fails: `not a text file`},
	{name: "workbook", text: "PK\x03\x04", fails: `workbook is damaged or cut off`},
	{name: "web page", text: "<!DOCTYPE html>\n<html>", fails: `web page`},
	{name: "window without times", text: "1 2\n", o: Options{Window: "5"}, fails: `no times`},
	{name: "bad window", text: "1 2\n", o: Options{Window: "1 fortnight"}, fails: `unknown unit`},
	{name: "bad role", text: "1 2\n", o: Options{Columns: roles("source,tarjet")}, fails: `unknown role "tarjet"`},
	{name: "missing role", text: "1 2\n", o: Options{Columns: roles("source,weight")}, fails: `no column has the role "target"`},
	{name: "missing column", text: "u,v\n1,2\n", o: Options{ColumnNames: map[string]string{"time": "at"}}, fails: `no column "at"`},
	{name: "too many steps", text: "source,target,start,end\na,b,0,99999999\n", fails: `99999999 steps asked for`},
}

func TestFaults(t *testing.T) { checkReadings(t, false, faultCases) }

func TestLimits(t *testing.T) {
	checkReadings(t, false, []readingCase{
		{name: "line", text: gzipped("1 2\n" + strings.Repeat("a", 17<<20)), fails: `f.txt:2: the line is longer than 16 MiB`},
		{name: "columns", text: strings.Repeat("1,", 10_001) + "1\n", fails: `more than 10000 columns`},
		{name: "unpacked size", text: strings.Repeat(gzipped(strings.Repeat("1 2\n", 1<<18)), 1000), fails: `unpacks to over 64 MiB`},
		{name: "XML nesting", text: "<gexf>" + strings.Repeat("<a>", 1e6), fails: `nested more than 100 deep`},
		{name: "GML nesting", text: "graph [" + strings.Repeat(" a [", 1e6), fails: `nested more than 100 deep`},
		{name: "XML entities", text: `<!DOCTYPE g [<!ENTITY a "aaaa">]><graphml><node id="&a;"/></graphml>`, fails: `bad XML`},
		{name: "declared vertices", text: "*Vertices 2000000000\n", fails: `2000000000 nodes asked for`},
	})
}
