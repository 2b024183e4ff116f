package schema

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/core/work"
)

// find returns the roles of a table with - for none, or "?" and the first answer to its question.
func find(t *testing.T, csv string, q Request) string {
	t.Helper()
	table, err := delimited.Read(t.Context(), &text.File{Name: "f", Data: []byte(csv)}, delimited.Dialect{Known: q.Known, Asked: q.Asked})
	if err != nil {
		t.Fatal(err)
	}
	roles, _, err := Find(table, q)
	if question, asks := errors.AsType[*reading.Question](err); asks {
		return "? " + question.Answers[0].Arguments[0].Value
	} else if err != nil {
		return "refused"
	}
	words := make([]string, len(roles))
	for i, role := range roles {
		words[i] = string(role)
		if role == "" {
			words[i] = "-"
		}
	}
	return strings.Join(words, " ")
}

// madeUp returns a table with a header and, for each column, a letter that says what fills it.
func madeUp(header, kinds string) string {
	random := work.Rand(1)
	for row := range 60 {
		u := random.IntN(15)
		v := (u + 1 + random.IntN(14)) % 15
		cells := map[rune]any{
			'u': fmt.Sprint("n", u), 'v': fmt.Sprint("n", v), 'i': 100 + u, 'j': 100 + v, 'y': 2000 + row/20, 'c': "same",
			'd': fmt.Sprintf("2020-01-%02d", 1+row/3), 't': fmt.Sprint("thing", row/4), 'T': 1 + row/4*7%5,
		}
		var line []string
		for _, kind := range kinds {
			cells['n'], cells['0'], cells['r'] = 1+random.IntN(9), random.IntN(3), 40+random.Float64()
			cells['w'] = []string{"red", "green", "blue"}[random.IntN(3)]
			line = append(line, fmt.Sprint(cells[kind]))
		}
		header += "\n" + strings.Join(line, ",")
	}
	return header + "\n"
}

func TestHeadersComeBeforeValues(t *testing.T) {
	for _, c := range [][3]string{
		{"flag1,flag2,sidea,sideb,year", "00ijy", "- - source target time"},
		{"hash,to_address,from_address,block_timestamp", "tvud", "- target source time"},
		{"Year,Period,Reporter Code,Reporter,Partner Code,Partner", "yyiujv", "time - - source - target"},
		{"date,home_score,away_score,home_team,away_team", "d00uv", "time - - source target"},
		{"PULocationID,DOLocationID,pickup_datetime,fare,tip", "ijdrr", "source target time - -"},
		{"start_lat,end_lat,start_station,end_station,date", "rruvd", "- - source target time"},
		{"from,to,year,lat,lon", "uvyrr", "source target time - -"},
		{"animal,lat,lon,date,sex", "urrdw", "refused"},
		{"user,venue,lat,lon,date", "utrrd", "source target - - time"},
		{"from,to,year,score", "uvyn", "source target time -"},
		{"from,to,year,score", "uvy0", `? ["source", "target", "time", "weight"]`},
		{"author,paper,year,amount,x,z", "utyTnn", `? {"source": "author", "target": "paper", "weight": "amount", "time": "year"}`},
		{"from,to,year,amount,fee,tax", "uvynnn", "source target time weight - -"},
		{"from,to,period,Sent", "uvcd", "source target - time"},
		{"from,to,round,Match date", "uvwd", `? ["source", "target", None, "time"]`},
		{"source,source_layer,target,target_layer", "unvn", "source time target target_layer"},
		{"colour,shade,who,whom,year", "wtuvy", `? {"source": "who", "target": "whom", "time": "year"}`},
	} {
		if got := find(t, madeUp(c[0], c[1]), Request{}); got != c[2] {
			t.Errorf("%s: got %s, want %s", c[0], got, c[2])
		}
	}
}

func TestAnswersAddUp(t *testing.T) {
	q := Request{Names: map[string][]string{"source": {"p"}, "target": {"q"}, "weight": nil}}
	const want = `? {"source": "p", "target": "q", "weight": None, "time": "year"}`
	if got := find(t, madeUp("p,q,count,year,week", "uvnyn"), q); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestARemovalMayNameItsPairEitherWay(t *testing.T) {
	const added = "source,target,time,sign\na,b,1,+\nc,d,1,+\n"
	if got := find(t, added+"b,a,2,-\nd,c,2,-\n", Request{}); got != "source target time sign" {
		t.Errorf("removals of pairs that were added the other way round give %s", got)
	}
	if got := find(t, added+"a,c,2,-\nd,b,2,-\n", Request{}); !strings.HasPrefix(got, "?") {
		t.Errorf("minuses on pairs that were never added give %s, want a question", got)
	}
}

func TestPairedNames(t *testing.T) {
	for names, want := range map[string]bool{
		"sidea sideb": true, "iso3_o iso3_d": true, "WinnerName LoserName": true, "ccode1 ccode2": true, "exporter importer": true,
		"x y": false, "to from": false, "home_team away_score": false, "data datb2": false,
	} {
		if source, target, _ := strings.Cut(names, " "); paired(source, target) != want {
			t.Errorf("paired(%s) is %v", names, !want)
		}
	}
}
