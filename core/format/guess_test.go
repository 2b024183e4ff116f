package format

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/work"
)

// A madeUp is a way to fill the columns of a file without a header.
type madeUp struct {
	name string
	cell func(n int) any
}

func from(first, stride int) func(int) any { return func(n int) any { return first + stride*n } }

var (
	madeUpNodes = []madeUp{{"from 0", from(0, 1)}, {"from 1", from(1, 1)}, {"badges", from(1426, 7)}, {"words", func(n int) any { return fmt.Sprint("p", n) }}}
	madeUpTimes = []madeUp{{"from 0", from(0, 1)}, {"from 1", from(1, 1)}, {"every 20", from(20, 20)}, {"years", from(1990, 1)}, {"Unix", from(1_600_000_000, 300)}}
	madeUpSizes = []madeUp{{"ones", from(1, 0)}, {"counts", from(1, 1)}, {"decimals", func(n int) any { return float64(n+1) / 8 }}}
)

// madeUpFile returns rows in order of time with the given roles, and how it filled them.
func madeUpFile(random *rand.Rand, columns []string) (text, how string) {
	pick := func(ways []madeUp) madeUp { return ways[random.IntN(len(ways))] }
	node, time, weight := pick(madeUpNodes), pick(madeUpTimes), pick(madeUpSizes)
	nodes, steps, rows := 5+random.IntN(40), 2+random.IntN(20), []int{12, 40, 200}[random.IntN(3)]
	for row := range rows {
		u, step := random.IntN(nodes), row*steps/rows
		if len(columns) == 3 && strings.Contains(fmt.Sprint(columns), "node") { // each node once a step
			u, step = row%min(nodes, rows/2), row/min(nodes, rows/2)
		}
		cell := map[string]any{
			"source": node.cell(u), "target": node.cell((u + 1 + random.IntN(nodes-1)) % nodes), "weight": weight.cell(random.IntN(5)),
			"time": time.cell(step), "start": time.cell(step), "end": time.cell(step + 1 + random.IntN(3)),
			"node": node.cell(u), "community": (u + step/3) % 3,
		}
		for _, role := range columns {
			text += fmt.Sprint(cell[role], " ")
		}
		text += "\n"
	}
	return text, fmt.Sprintf("%d rows, nodes %s, times %s, weights %s", rows, node.name, time.name, weight.name)
}

// Without a header, a file is read as its true roles would read it, or refused.
func TestGuessesAreRightOrRefused(t *testing.T) {
	for _, layout := range []string{
		"source,target,time", "source,target,weight", "time,source,target", "source,target,weight,time", "source,target,time,weight",
		"time,source,target,weight", "source,target,start,end", "source,target,start,end,weight",
		"time,node,community", "node,community,time", "node,community,start,end",
	} {
		t.Run(layout, func(t *testing.T) {
			random, communities, read := work.Rand(1), strings.Contains(layout, "node"), 0
			folder := t.TempDir() // A folder for each reading would cost more than the reading.
			for i := range 60 {
				text, how := madeUpFile(random, roles(layout))
				path := filepath.Join(folder, fmt.Sprint(i, ".txt"))
				if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
					t.Fatal(err)
				}
				guessed, err := showFile(t, path, Options{}, communities)
				if err != nil {
					continue
				}
				want, _ := showFile(t, path, Options{Columns: roles(layout)}, communities)
				if guessed != want {
					t.Errorf("misread %s: %.60q", how, text)
				}
				read++
			}
			t.Logf("read %d of 60 without help", read)
		})
	}
}
