package format

import (
	"strings"
	"testing"
)

const (
	signedTies = "source,target,time,sign\na,b,1,+\nb,c,1,-\na,c,2,+\n"
	authors    = "author_id,paper_id,year\n1,1,2001\n2,1,2001\n"
)

func TestTablesThatMislead(t *testing.T) {
	checkReadings(t, false, []readingCase{
		{name: "signs or removals", text: signedTies, fails: "removals of edges, or the signs"},
		{name: "signs as numbers", text: "u,v,t,Sign\na,b,1,1\na,b,2,-1\n", fails: "removals of edges, or the signs"},
		{name: "signs without a header", text: "a b + 1\nb c - 1\n", fails: "removals of edges, or the signs"},
		{name: "negative settles signs", text: signedTies, o: Options{Negative: "drop"}, want: "a-b c|a-c"},
		{name: "signs without times", text: "from,to,valence\na,b,positive\nb,c,negative\n", fails: `:3: the tie is negative`},
		{name: "signs left out", text: signedTies, o: Options{ColumnNames: map[string]string{"sign": ""}}, want: "a-b b-c|a-c"},
		{name: "removals that fit", text: "u,v,t,sign\na,b,0,+\nb,c,1,+\na,b,1,-\n", want: "a-b|b-c"},
		{name: "a failed formula first", text: "time,source,target\n#N/A,a,b\n1,b,c\n2,c,d\n", fails: `:2: .*#N/A`},
		{name: "a failed formula later", text: "time;source;target\n1;b;c\n#REF!;a;b\n2;c;d\n", fails: `:3: .*#REF!`},
		{name: "a comment under the header", text: "t,u,v\n# day one\n1,b,c\n", want: "b-c", says: "1 comment"},
		{name: "two kinds of id", text: authors, fails: "two_mode=True"},
		{name: "one kind of id", text: authors, o: Options{TwoMode: new(false)}, want: "1-2"},
		{name: "two parts of one kind", text: "manager_id,employee_id,year\n1,2,2001\n2,3,2001\n", want: "1-2 2-3"},
		{name: "two kinds with ids apart", text: "user_id,item_id,year\n1,7,2001\n2,7,2001\n", want: "1-7 2-7"},
		{name: "KONECT's sides", text: "% bip unweighted\n1 1\n2 1\n", o: Options{TwoMode: new(true)}, want: "L1-R1 L2-R1"},
		{name: "TGN", text: ",u,i,ts,label,idx\n0,1,3,0.0,0.0,1\n1,2,4,36.0,0.0,2\n", want: "1-3|2-4"},
		{name: "TGB trade", text: "year,nation,trading nation,weight\n1986,Chad,Mali,2\n1987,Mali,Peru,3\n", want: "Chad-Mali:2|Mali-Peru:3"},
		{name: "TGB genre", text: "ts,user_id,genre,weight\n1108357203,u1,rock,0.5\n1108357264,u2,pop,1\n", want: "rock-u1:0.5|pop-u2"},
		{name: "TGB reddit", text: "ts,user,subreddit,num_words,score\n1108357203,a,x,5,1\n1108357264,b,y,7,2\n", want: "a-x|b-y"},
		{name: "codes for nobody", text: "t,u,v\n0,1,-1\n0,2,-2\n", want: "-2-2 -1-1", says: `negative ids \(-1, -2\)`},
		{name: "actor and recipient", text: "Time,Actor,Recipient,Act,Seen\n1,A,B,Groom,NO\n2,C,A,Play,NO\n", want: "A-B|A-C"},
		{name: "ends that nothing shows", text: "Time,Act,Who,Recipient,Seen\n1,Groom,A,B,NO\n2,Play,C,D,NO\n", fails: `"source": "Who", "target": "Recipient"`},
		{
			name: "Gephi's weights at time stamps", want: "a-b:4|a-b:2 b-c:3|a-b:9",
			text: "Source,Target,timeset,Weight\n" + `a,b,"<[2001.0, 2002.0, 2003.0]>","<[2001.0, 4]; [2002.0, 2]; [2003.0, 9]>"` + "\n" +
				`b,c,"<[2002.0]>","<[2002.0, 3]>"`,
		},
		{name: "Gephi's weights in intervals", text: "Source,Target,Weight\n" + `a,b,"<[1, 3, 4); [3, 3, 2]>"`, want: "a-b:4|a-b:4|a-b:2"},
		{
			name: "a folder of single steps", want: "a-b||b-c d",
			folder: files{
				"g1.csv": "source,target,start,end\na,b,0,1\n", "g2.csv": "source,target,start,end\n,,0,1\n",
				"g3.csv": "source,target,start,end\nb,c,0,1\nd,,0,1\n",
			},
		},
	})
	checkReadings(t, true, []readingCase{
		{name: "TILES", text: "24\t[3, 5]\n31\t[1, 2]\n", want: "1=31 2=31 3=24 5=24"},
		{name: "lists of names", text: "community,members\nx,\"['a b', 'c']\"\ny,['d']\n", want: "a b=x c=x d=y"},
		{name: "lists of labels", text: "node,communities\na,\"[1, 2]\"\nb,[]\n", want: "a=1 a=2 b=?"},
		{name: "a broken list", text: "24\t[3, 5]\n31\t[1, 2\n", fails: ":2: .*not a name and a list"},
		{
			name: "a header in a comment", text: "# index, id, floor, _pos\n0,10,1,\"array([1.5, 2.5])\"\n1,13,2,\"array([2.0, 4.0])\"\n",
			o: Options{ColumnNames: map[string]string{"node": "id", "community": "floor"}}, want: "10=1 13=2",
		},
		{
			name: "a folder of single steps", want: "a=x|a=y",
			folder: files{"c1.csv": "step,node,community\n0,a,x\n", "c2.csv": "step,node,community\n0,a,y\n"},
		},
	})
}

func TestRealTablesAndTheirLabels(t *testing.T) {
	for _, c := range []struct {
		file, labels, says string
		classes            int
	}{
		{file: "soc-sign-bitcoinalpha.csv", says: "24186 rows, 3783 nodes, 1647 steps"},
		{file: "teneto_tvcconn.tsv", says: "600 rows, 3 nodes, 200 steps"},
		{"highschool2013", "highschool2013", "188508 rows, 327 nodes, 7375 steps", 9},
		{"dblp/dblp.txt.gz", "dblp/node2label.txt", "185480 rows, 25387 nodes, 25 steps", 10},
		{"LH10.dat", "metadata_LH10.dat", "32424 rows, 75 nodes, 9453 steps", 4},
	} {
		var note string
		g := mustGraph(t, realFile(t, c.file), Options{Negative: "keep", Note: func(line string) { note = line }})
		if !strings.Contains(note, c.says) {
			t.Errorf("the note lacks %q: %s", c.says, note)
		}
		if c.labels == "" {
			continue
		}
		if classes := mustCommunities(t, realFile(t, c.labels), Options{Graph: g}).Labels().Len(); classes != c.classes {
			t.Errorf("%s has %d labels, want %d", c.labels, classes, c.classes)
		}
	}
}
