package compare

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/table"
)

// A choice is the best setting of a method on a benchmark.
type choice struct {
	candidate int
	graphs    []any // the digests of the graphs that it was chosen on, unless they are of a suite
}

// tune chooses a setting for each pairing that has more than one. The winner has a
// score on the most graphs and, among those, the highest mean. A tie goes to the
// earlier setting, and so to the default.
func (c *comparison) tune(ctx context.Context) (map[pairing]choice, error) {
	pairings := slices.DeleteFunc(slices.Clone(c.pairings), func(p pairing) bool { return !c.Tune || len(p.method.Variants) == 0 })
	choices := map[pairing]choice{}
	if len(pairings) == 0 {
		return choices, nil
	}
	var runs []run
	for _, p := range pairings {
		for candidate := range 1 + len(p.method.Variants) {
			for rep := range c.TuneReps {
				runs = append(runs, run{p, candidate, rep, true})
			}
		}
	}
	results, err := c.runAll(ctx, runs)
	if err != nil {
		return nil, err
	}
	for _, p := range pairings {
		var best choice
		bestScored, bestSum := 0, 0.0
		for candidate := range 1 + len(p.method.Variants) {
			scored, sum := 0, 0.0
			for rep := range c.TuneReps {
				value, ok := field(results[run{p, candidate, rep, true}], "score").(float64)
				if ok {
					scored++
					sum += value
				}
			}
			if scored > bestScored || scored == bestScored && sum > bestSum {
				best.candidate, bestScored, bestSum = candidate, scored, sum
			}
		}
		for rep := range c.TuneReps {
			best.graphs = append(best.graphs, field(results[run{p, 0, rep, true}], "graph"))
		}
		choices[p] = best
	}
	return choices, nil
}

// noteTunedOnReported warns of a benchmark that ignores its seed, as real data does.
func (c *comparison) noteTunedOnReported(runs []run, results map[run]table.Row, choices map[pairing]choice) {
	noted := map[*Benchmark]bool{}
	for _, r := range runs {
		digest := field(results[r], "graph")
		if digest != nil && !noted[r.benchmark] && slices.Contains(choices[r.pairing].graphs, digest) {
			noted[r.benchmark] = true
			notef(c.Note, "%s gives the same graph for different seeds, so methods were tuned on a reported graph "+
				"and their tuned scores may be too high", r.benchmark.Name)
		}
	}
}

// graphDigest is the same for graphs that have the same edges.
func graphDigest(g *graph.Graph) string {
	hash, cursor := sha256.New(), g.Cursor()
	var data []byte
	for t := range g.Len() {
		changes := cursor.Changes(t)
		data = binary.AppendVarint(data[:0], int64(len(changes)))
		for _, change := range changes {
			data = binary.AppendVarint(binary.AppendVarint(data, int64(change.U)), int64(change.V))
			data = binary.AppendUvarint(data, math.Float64bits(change.After))
		}
		_, _ = hash.Write(data) // a hash never fails
	}
	return hex.EncodeToString(hash.Sum(nil)[:12])
}
