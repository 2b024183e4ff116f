package format

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/core/work"
)

// atTimes returns a file with a row a-b at each time.
func atTimes(times ...string) string {
	return "source,target,time\na,b," + strings.Join(times, "\na,b,") + "\n"
}

// labelled shows each step as its label and its edges.
func labelled(g *graph.Graph) string {
	steps := strings.Split(showGraph(g), "|")
	for t := range steps {
		steps[t] = g.Times().Label(t) + "=" + steps[t]
	}
	return strings.Join(steps, "|")
}

func TestStepsInTime(t *testing.T) {
	const paris, intervals = "Europe/Paris", "source,target,start,end\n"
	winter := atTimes("2022-01-30 10:00", "2022-01-31 09:00", "2022-01-31 11:00", "2022-02-01 09:30")
	for _, c := range []struct {
		name, text string
		o          Options
		want       string // the steps, or part of the error after "!"
	}{
		{"days", winter, Options{Window: "day"}, "2022-01-30=a-b|2022-01-31=a-b:2|2022-02-01=a-b"},
		{"weeks", winter, Options{Window: "week"}, "2022-01-24=a-b|2022-01-31=a-b:3"},
		{"months", winter, Options{Window: "month"}, "2022-01=a-b:3|2022-02=a-b"},
		{"cumulative", winter, Options{Window: "month", Cumulative: true}, "2022-01=a-b:3|2022-02=a-b:4"},
		{"sliding", winter, Options{Window: "quarter", Step: "month"}, "2022-01=a-b:4|2022-02=a-b"},
		{"sliding days", winter, Options{Window: "2d", Step: "day"}, "2022-01-30=a-b:3|2022-01-31=a-b:3|2022-02-01=a-b"},
		{"date origin", winter, Options{Window: "day", Origin: "2022-03-01 10:00"}, "2022-01-30 10:00=a-b:2|2022-01-31 10:00=a-b:2"},
		{"school years", winter, Options{Window: "year", Origin: "2000-02-01"}, "2021-02=a-b:3|2022-02=a-b"},
		{"number origin", atTimes("3", "9", "10"), Options{Window: "10", Origin: "20"}, "0=a-b:2|10=a-b"},
		{"origin alone", winter, Options{Origin: "0"}, "!needs window"},
		{"gaps between windows", winter, Options{Window: "month", Step: "30d"}, "!longer than window"},
		{"unknown zone", winter, Options{Timezone: "paris"}, `!did you mean "Europe/Paris"`},
		{"the machine's zone", winter, Options{Timezone: "Local"}, "!unknown time zone"},
		{"years of dates", atTimes("2021-01-01", "2022-01-01", "2023-01-01"), Options{Window: "1y"}, "2021=a-b|2022=a-b|2023=a-b"},
		{"years as numbers", atTimes("1066.5", "1070", "1077"), Options{Window: "10y"}, "1066.5=a-b:2|1076.5=a-b"},
		{"repeated hour", atTimes("2021-10-31T00:30Z", "2021-10-31T01:30Z", "2021-10-31 03:30"), Options{Window: "hour", Timezone: paris},
			"2021-10-31 02:00 +02:00=a-b|2021-10-31 02:00 +01:00=a-b|2021-10-31 03:00=a-b"},
		{"missing hour", atTimes("2021-03-28 01:30", "2021-03-28 02:30"), Options{Window: "hour", Timezone: paris, KeepEmpty: true},
			"2021-03-28 01:00=a-b|2021-03-28 03:00=a-b"},
		{"missing midnight", atTimes("2017-10-14 23:59", "2017-10-15"), Options{Window: "day", Timezone: "America/Sao_Paulo"},
			"2017-10-14=a-b|2017-10-15=a-b"},
		{"missing day", atTimes("2011-12-29", "2011-12-31"), Options{Window: "day", Timezone: "Pacific/Apia", KeepEmpty: true},
			"2011-12-29=a-b|2011-12-31=a-b"},
		{"local days", atTimes("2021-03-27 09:00", "2021-03-28 09:00"), Options{Window: "1d", Timezone: paris},
			"2021-03-27 09:00=a-b|2021-03-28 09:00=a-b"},
		{"exact hours", atTimes("2021-03-27 09:00", "2021-03-28 09:00"), Options{Window: "24h", Timezone: paris}, "2021-03-27 09:00=a-b:2"},
		{"half-hour zone", atTimes("1600000000000"), Options{Window: "hour", Timezone: "Asia/Kolkata"}, "2020-09-13 17:00=a-b"},
		{"times of day", atTimes("09:10", "10:20"), Options{Window: "hour"}, "09:00=a-b|10:00=a-b"},
		{"seconds since a start", atTimes("20", "3700"), Options{Window: "hour"}, "0=a-b|3600=a-b"},
		{"months of plain numbers", atTimes("20", "3700"), Options{Window: "month"}, "!need dates"},
		{"months as written", atTimes("2021-03", "2021-05"), Options{}, "2021-03=a-b|2021-05=a-b"},
		{"intervals", intervals + "a,b,2021-01-15,2021-03-01\nb,c,2021-02-01,NA\nc,d,2021-03-05,#N/A\n", Options{Window: "month"},
			"2021-01=a-b|2021-02=a-b b-c|2021-03=b-c c-d"},
		{"a fractional end", intervals + "a,b,0,10\nb,c,5,9.5\n", Options{Window: "10"}, "0=a-b:10 b-c:4.5"},
		{"a far end", intervals + "a,b,0,10\nb,c,5,999999999\n", Options{Window: "1e9"}, "0=a-b:10 b-c"},
		{"date and time", "Date,Time,source,target\n2020-01-01,09:00,a,b\n2020-01-01,15:00,b,c\n", Options{Window: "1h"},
			"2020-01-01 09:00=a-b|2020-01-01 15:00=b-c"},
		{"split intervals", "source,target,start_date,start_time,end_date,end_time\na,b,2020-01-01,09:00,2020-01-01,10:30\n",
			Options{Window: "hour"}, "2020-01-01 09:00=a-b|2020-01-01 10:00=a-b"},
		{"year, month and day", "source,target,day,month,year\na,b,2,Jan,2020\nb,c,1,2,2020\n", Options{}, "2020-01-02=a-b|2020-02-01=b-c"},
		{"no such day", "source,target,year,month,day\na,b,2021,2,30\n", Options{}, "!no date 2021-02-30"},
		{"two-digit years", atTimes("5/24/98", "6/3/01", "4-Jun-01"), Options{}, "1998-05-24=a-b|2001-06-03=a-b|2001-06-04=a-b"},
		{"which is the year", atTimes("20-03-04"), Options{}, `!dates="year-first"`},
		{"year first", atTimes("20-03-04", "98-05-24"), Options{Dates: "year-first"}, "1998-05-24=a-b|2020-03-04=a-b"},
		{"layers", "source,target,weight,layer\n1,2,1,1\n1,3,1,2\n", Options{}, "1=1-2|2=1-3"},
		{"numbered names", "source,target,season\na,b,S10\nb,c,S2\n", Options{}, "S2=b-c|S10=a-b"},
		{"quarters as names", atTimes("Q1 2021", "Q4 2020"), Options{}, "Q4 2020=a-b|Q1 2021=a-b"},
		{"months as names", atTimes("Mar", "Jan", "Apr"), Options{}, "Jan=a-b|Mar=a-b|Apr=a-b"},
		{"other names", atTimes("pre", "post"), Options{}, "pre=a-b|post=a-b"},
		{"a bad date is no name", atTimes("2020-13-45"), Options{}, "!not a number"},
	} {
		t.Run(c.name, func(t *testing.T) {
			path := readingCase{text: c.text}.path(t)
			g, err := ReadGraph(t.Context(), path, c.o)
			if message, fails := strings.CutPrefix(c.want, "!"); fails {
				if err == nil || !strings.Contains(err.Error(), message) {
					t.Fatalf("got error %v, want one with %s", err, message)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := labelled(g); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			// The zone may be given on reading the stream, or on cutting it.
			for _, zones := range [][2]string{{c.o.Timezone, ""}, {"", c.o.Timezone}} {
				s, err := ReadStream(t.Context(), path, Options{Timezone: zones[0], Dates: c.o.Dates})
				if err != nil {
					t.Fatal(err)
				}
				g, err := s.Graph(t.Context(), stream.Options{
					Window: c.o.Window, Step: c.o.Step, Origin: c.o.Origin, Timezone: zones[1], KeepEmpty: c.o.KeepEmpty, Cumulative: c.o.Cumulative,
				})
				if err != nil || labelled(g) != c.want {
					t.Errorf("the stream differs with zones %q (error %v)", zones, err)
				}
			}
		})
	}
}

func TestCommunitiesAlignInTime(t *testing.T) {
	for _, c := range []struct {
		name, graph string
		o           Options
		text, want  string
	}{
		{"by label", atTimes("pre", "mid", "post"), Options{}, "node,community,phase\na,y,post\na,x,pre\n", "a=x||a=y"},
		{"by year", atTimes("2020-05-05", "2021-05-05"), Options{Window: "year"}, "node,community,year\na,x,2020\na,y,2021\n", "a=x|a=y"},
		{"in the graph's zone and unit", atTimes("1600000000000", "1600086400000"), Options{Window: "day", Timezone: "America/New_York"},
			"node,community,date\na,x,2020-09-13\na,y,2020-09-14\n", "a=x|a=y"},
	} {
		g := mustGraph(t, readingCase{text: c.graph}.path(t), c.o)
		if got := showCommunities(mustCommunities(t, readingCase{text: c.text}.path(t), Options{Graph: g})); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

// Each calendar window must hold the rows whose local date the time package writes as its label.
func TestCalendarWindowsHoldTheirDates(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var times []int64
	var texts []string
	for range 3000 {
		times = append(times, 1.3e9+random.Int64N(4e7))
		texts = append(texts, fmt.Sprint(times[len(times)-1]))
	}
	path := readingCase{text: atTimes(texts...)}.path(t)
	for _, name := range []string{"America/Sao_Paulo", "America/Havana", "Australia/Lord_Howe", "Pacific/Apia", "Asia/Kathmandu"} {
		zone, err := time.LoadLocation(name)
		if err != nil {
			t.Fatal(err)
		}
		for window, layout := range map[string]string{"day": time.DateOnly, "month": "2006-01", "year": "2006"} {
			want := map[string]float64{}
			for _, seconds := range times {
				want[time.Unix(seconds, 0).In(zone).Format(layout)]++
			}
			g := mustGraph(t, path, Options{Window: window, Timezone: name})
			cursor := g.Cursor()
			for step := range g.Len() {
				label := g.Times().Label(step)
				for _, edge := range cursor.Edges(step) {
					want[label] -= edge.Weight
				}
			}
			for label, missing := range want {
				if missing != 0 {
					t.Errorf("%s: %s lacks %v rows", name, label, missing)
				}
			}
		}
	}
}

// No times, window or origin may cause a panic, or lose a row.
func FuzzWindows(f *testing.F) {
	f.Add("2021-10-31 02:30", "2021-03-28 02:30", "month", "week", "2020-01-31", "Europe/Paris")
	f.Add("5/24/98", "24-May-01 10:00", "day", "6h", "", "Pacific/Apia")
	f.Add("1600000000000", "1600003600000", "hour", "", "0", "+05:30")
	f.Add("1066.5", "1100", "10y", "", "1000", "")
	f.Add("S1", "S2", "2", "", "S2", "")
	f.Fuzz(func(t *testing.T, first, second, window, step, origin, zone string) {
		if strings.ContainsAny(first+second, "\"\r\n\x00,#%") {
			return
		}
		ctx := work.WithLimit(t.Context(), work.Steps, 5000)
		o := Options{Window: window, Step: step, Origin: origin, Timezone: zone}
		g, err := ReadGraph(ctx, readingCase{text: atTimes(first, second)}.path(t), o)
		if err != nil {
			return
		}
		if shown := labelled(g); strings.Count(shown, "a-b") < 2 && !strings.Contains(shown, "a-b:2") {
			t.Errorf("a row is lost: %s", shown)
		}
	})
}
