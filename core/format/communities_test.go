package format

import "testing"

const (
	threeSteps = "step,source,target\n0,a,b\n1,b,c\n2,a,c\n"
	timesOf10s = "u,v,t\na,b,0\nb,c,10\na,c,30\n"
)

var communityCases = []readingCase{
	{name: "our intervals", text: "node,community,start,end\na,x,0,2\na,y,1,2\nb,,1,3\n", want: "a=x|a=x a=y b=?|b=?"},
	{name: "our steps", text: "step,node,community\n0,,\n1,a,x\n2,,\n", want: "|a=x|"},
	{name: "labels that are letters", text: "Ann,B\nBob,C\n", want: "Ann=B Bob=C"},
	{name: "edges", text: "source,target\na,b\n", fails: "read_graph"},
	{name: "dynbench", file: "g.tcomms", text: "0 1 0\n1 1 5\n", want: "1=0|1=5"},
	{name: "three columns", text: "0 1 0\n0 2 0\n1 1 5\n1 2 5\n", want: "1=0 2=0|1=5 2=5"},
	{name: "three columns, the node first", text: "1 0 5\n2 0 5\n3 0 6\n1 1 5\n2 1 5\n3 1 6\n", fails: `columns=\["node", "time", "community"\]`},
	{name: "an empty label", file: "c.tcomms", text: "0 a \"\"\n", want: "a="},
	{name: "a year of study", text: "id,class,year\n1,x,1\n2,y,2\n", fails: `columns={"time": None}`},
	{name: "a year of study, settled", text: "id,class,year\n1,x,1\n2,y,2\n", o: Options{ColumnNames: map[string]string{"time": ""}}, want: "1=x 2=y"},
	{name: "a time by an unknown name", text: "node,community,edition\n1,x,1\n2,y,1\n1,y,2\n", fails: `what is the column "edition"`},
	{name: "lists in cells", text: "cluster,members\nx,\"1,2\"\ny,3\n", fails: `may hold lists`},
	{name: "LFR", file: "community.dat", text: "1\t3 \n2\t3 5 \n", want: "1=3 2=3 2=5"},
	{name: "Greene", folder: files{"s.t01.comm": "7 2 \n\n2 3 4 5 6 1 8 9 10 11 \n", "s.t02.comm": "x 007\n", "s.t01.edges": "1 2\n"}, want: "1=1 2=0 2=1 3=1 4=1 5=1 6=1 7=0 8=1 9=1 10=1 11=1|007=0 x=0"},
	{name: "tnetwork", folder: files{"1": "Ann Lee\tx\ty\nb\n", "10": "b\tx\n"}, want: "Ann Lee=x Ann Lee=y b=?|b=x"},
	{name: "lists, named", text: "a,b,c\nd\n", o: Options{Format: "comm"}, want: "a=0 b=0 c=0 d=1"},
	{name: "lists, unnamed", text: "1 2 3\n4 5\n6 7\n", fails: `format="comm"`},
	{name: "SocioPatterns", text: "20\t1\t2\tA\tA\n40\t1\t3\tA\tB\n60\t2\t3\tA\tB\n", o: Options{Window: "40"}, want: "1=A 2=A 3=B|2=A 3=B"},
	{name: "a member in a window is not unknown", text: "node,community,start,end\na,,0,1\na,x,1,2\n", o: Options{Window: "2"}, want: "a=x"},
	{name: "attributes without a header", text: "1\tA\tM\n2\tA\tF\n3\tB\tF\n", fails: `columns=\["node", "community", None\]`},
	{name: "attributes without a class", text: "id,dept,age\n1,A,30\n", fails: `columns=\["node", None, "community"\]`},
	{name: "Gephi's label", text: "Id,Label,dept\n1,Ann,A\n", fails: `columns={"community": "dept"}`},
	{name: "Gephi's classes", text: "Id,Label,modularity_class\n1,Ann,0\n", want: "1=0"},

	{name: "fixed labels", graph: threeSteps, text: "id,age,class\na,3,x\nb,4,y\nz,5,y\n", want: "a=x b=y|b=y c=?|a=x c=?", says: "1 node is not in the graph; 1 node of the graph is not"},
	{name: "fixed, named", graph: threeSteps, text: "name,dept,sex\na,x,f\n", o: Options{ColumnNames: map[string]string{"community": "dept"}}, want: "a=x b=?|b=? c=?|a=x c=?"},
	{name: "fixed classes", graph: timesOf10s, graphWindow: "20", text: "0\ta\tb\tA\tA\n10\tb\tc\tA\tB\n", want: "a=A b=A c=B|a=A c=B"},
	{name: "other nodes", graph: threeSteps, text: "1 x\n2 x\n", fails: "none of its nodes"},
	{name: "answer", graph: threeSteps, text: "step,node,community\n1,b,x\n", want: "|b=x|"},
	{name: "answer without a header", graph: timesOf10s, graphWindow: "10", text: "1,b,x\n0,a,\n2,c,0\n", want: "a=?|b=x|c=0"},
	{name: "answer of one row", graph: timesOf10s, text: "1,b,x\n", want: "|b=x|"},
	{name: "answer in intervals", graph: timesOf10s, graphWindow: "10", text: "a,x,1,3\n", want: "|a=x|a=x"},
	{name: "step outside", graph: threeSteps, text: "step,node,community\n3,a,x\n", fails: "step 3 is outside the graph"},
	{name: "step outside, but inside a window", graph: timesOf10s, graphWindow: "10", text: "0,a,x\n3,a,x\n", fails: "step 3 is outside"},
	{name: "negative step", graph: threeSteps, text: "-1,a,x\n0,a,x\n0,b,x\n", fails: "step -1 is outside"},
	{name: "interval outside", graph: timesOf10s, graphWindow: "10", text: "node,community,start,end\na,x,0,4\n", fails: "step 3 is outside"},
	{name: "by time", graph: timesOf10s, graphWindow: "10", text: "time,node,community\n3,a,x\n25,a,y\n39,a,z\n", want: "a=x||a=z", says: "1 row between"},
	{name: "time outside", graph: timesOf10s, graphWindow: "10", text: "time,node,community\n40,a,x\n", fails: "time 40 is outside"},
	{name: "numbers that we wrote as times", graph: timesOf10s, graphWindow: "10", file: "c.tcomms", text: "0 a x\n2 a y\n", want: "a=x||a=y", says: "by number"},
	{name: "intervals in the graph's times", graph: "u,v,start,end\na,b,100,103\n", text: "node,community,start,end\na,x,100,102\n", want: "a=x|a=x|"},
	{name: "both numbered from 1", graph: "step,u,v\n1,a,b\n2,a,b\n3,a,b\n", text: "step,node,community\n1,a,x\n2,a,y\n", want: "a=x|a=y|"},
	{name: "both start at 1", graph: "u,v,start,end\na,b,1,4\n", text: "node,community,start,end\na,x,1,3\n", want: "a=x|a=x|"},
	{name: "numbers, when told", graph: "u,v,start,end\na,b,1,4\n", text: "step,node,community\n1,a,x\n", o: Options{Format: "steps"}, want: "|a=x|"},
	{name: "times, when told", graph: timesOf10s, graphWindow: "10", text: "node,community,start,end\na,x,0,14\n", o: Options{ColumnNames: map[string]string{"time": "start"}}, want: "a=x|a=x|"},
	{name: "a file a step", graph: threeSteps, folder: files{"t1.comm": "a\n", "t2.comm": "b\n", "t3.comm": ""}, want: "a=0|b=0|"},
	{name: "files by time", graph: timesOf10s, folder: files{"10.comm": "a\n", "30.comm": "b\n"}, want: "|a=0|b=0"},
	{name: "too few files", graph: threeSteps, folder: files{"t1.comm": "a\n", "t2.comm": "b\n"}, fails: "2 files for the graph's 3 steps"},
	{name: "GML", text: `graph [ node [ id 0 label "a" value 4 ] ]`, o: Options{ColumnNames: map[string]string{"community": "value"}}, want: "a=4"},
	{name: "GML without a class", text: `graph [ node [ id 0 value 4 ] ]`, fails: `columns={"community": "value"}`},
	{name: "Pajek", text: "*Network n\n*Vertices 2\n1 a\n2 b\n*Partition p\n*Vertices 2\n5\n6\n", want: "a=5 b=6"},
}

func TestCommunities(t *testing.T) { checkReadings(t, true, communityCases) }
