package format

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/core/work"
)

// An edgeList is a way to write random edges among 100,000 nodes, 100,000 rows a time.
type edgeList struct {
	name, header string
	row          func(u, v, time int) string
}

var edgeLists = []edgeList{
	{"numbers", "source,target,time", func(u, v, time int) string { return fmt.Sprintf("%d,%d,%d", u, v, time) }},
	{"weights", "source,target,time,weight", func(u, v, time int) string { return fmt.Sprintf("%d,%d,%d,%d.%02d", u, v, time, u%9+1, v%100) }},
	{"names", "source,target,time", func(u, v, time int) string { return fmt.Sprintf("user%d,user%d,%d", u, v, time) }},
}

func (l edgeList) save(b *testing.B, rows int) string {
	path := filepath.Join(b.TempDir(), "edges.csv")
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	w, random := bufio.NewWriter(file), work.Rand(1)
	_, _ = fmt.Fprintln(w, l.header)
	for row := range rows {
		_, _ = w.WriteString(l.row(random.IntN(100_000), random.IntN(100_000), row/100_000) + "\n")
	}
	if w.Flush() != nil || file.Close() != nil {
		b.Fatal("cannot write", path)
	}
	return path
}

// BenchmarkPeerRead sets reading 10 million rows into a Graph beside pandas
// reading them into a data frame. Each side's best time counts.
func BenchmarkPeerRead(b *testing.B) {
	for _, list := range edgeLists {
		b.Run(list.name, func(b *testing.B) {
			needPython(b, "pandas")
			path := list.save(b, 10_000_000)
			ours, theirs := time.Hour.Seconds(), time.Hour.Seconds()
			for b.Loop() {
				for range 3 {
					runtime.GC()
					start := time.Now()
					mustGraph(b, path, Options{})
					ours = min(ours, time.Since(start).Seconds())
					seconds, err := strconv.ParseFloat(strings.TrimSpace(askPython(b, "time", path)), 64)
					if err != nil {
						b.Fatal(err)
					}
					theirs = min(theirs, seconds)
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(ours, "s")
			b.ReportMetric(theirs, "pandas-s")
			b.ReportMetric(theirs/ours, "x-pandas")
		})
	}
}

// BenchmarkScaleRead shows time and memory by the row, which stay level if they are linear.
func BenchmarkScaleRead(b *testing.B) {
	for _, rows := range []int{100_000, 1_000_000, 10_000_000} {
		b.Run(strconv.Itoa(rows), func(b *testing.B) {
			path := edgeLists[0].save(b, rows)
			bytes := allocated(func() {
				for b.Loop() {
					mustGraph(b, path, Options{})
				}
			})
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
			b.ReportMetric(float64(bytes)/float64(b.N*rows), "B/row")
		})
	}
}
