package stats_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"testing"

	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/stats"
)

// The cases avoid small samples with ties, on which versions of SciPy disagree.
const scipyTests = `
import json, sys
from scipy import stats
results = []
for rows in json.load(sys.stdin):
    columns = list(zip(*rows))
    results.append([*stats.wilcoxon(columns[0], columns[1]), *stats.friedmanchisquare(*columns)])
json.dump(results, sys.stdout)
`

func TestRankTestsEqualSciPy(t *testing.T) {
	if testing.Short() {
		t.Skip("runs Python")
	}
	const python = "/usr/bin/python3"
	if exec.CommandContext(t.Context(), python, "-c", "import scipy").Run() != nil {
		t.Skip("Python with SciPy is not installed")
	}
	random := rand.New(rand.NewPCG(1, 2))
	var cases [][][]float64
	for n := 3; n < 80; n++ {
		levels := 1 << 30
		if n > 50 {
			levels = 6 // This makes many ties and zeros.
		}
		rows := make([][]float64, n)
		for i := range rows {
			for range 3 + n%4 {
				rows[i] = append(rows[i], float64(random.IntN(levels)))
			}
		}
		cases = append(cases, rows)
	}
	command := exec.CommandContext(t.Context(), python, "-c", scipyTests)
	command.Stdin = bytes.NewReader(fixture.Must(json.Marshal(cases)))
	var want [][4]float64
	if err := json.Unmarshal(fixture.Must(command.Output()), &want); err != nil {
		t.Fatal(err)
	}
	for i, rows := range cases {
		var xs, ys []float64
		for _, row := range rows {
			xs, ys = append(xs, row[0]), append(ys, row[1])
		}
		checkTest(t, fmt.Sprint("Wilcoxon, n = ", len(rows)), fixture.Must(stats.Wilcoxon(xs, ys)), want[i][0], want[i][1])
		checkTest(t, fmt.Sprint("Friedman, n = ", len(rows)), fixture.Must(stats.Friedman(rows)), want[i][2], want[i][3])
	}
}
