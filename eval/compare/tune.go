package compare

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
)

// A choice is the best setting of a method on a benchmark.
type choice struct {
	candidate int
	graphs    []any // the digests of the graphs that it was chosen on, unless they are of a suite
}

// tune chooses a setting for each pairing that has more than one.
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
	if err := c.runAll(ctx, runs); err != nil {
		return nil, err
	}
	c.noteMarked(runs)
	grounds, err := c.tuningGrounds(ctx, pairings[0].method)
	if err != nil {
		return nil, err
	}
	for _, p := range pairings {
		choices[p] = c.choose(p.method, grounds[p.benchmark])
	}
	return choices, nil
}

// tuningGrounds returns, for each benchmark, those on which its settings are chosen. That is
// itself, unless it ignores its seed: real data has no second draw, so the other real sets
// stand in, if there are any. The method is any that has been tuned.
func (c *comparison) tuningGrounds(ctx context.Context, method *Method) (map[*Benchmark][]*Benchmark, error) {
	grounds, digests := map[*Benchmark][]*Benchmark{}, map[*Benchmark]string{}
	var realSets []*Benchmark
	for _, p := range c.pairings {
		if p.method != method {
			continue
		}
		grounds[p.benchmark] = []*Benchmark{p.benchmark}
		if p.benchmark.version > 0 || len(c.pairings) == len(c.methods) {
			continue // it heeds its seed, or is the only one
		}
		reported, _, err := c.makeGraph(ctx, run{pairing: p})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.benchmark.Name, err)
		}
		if digests[p.benchmark] = graphDigest(reported); field(c.done[run{p, 0, 0, true}], "graph") == digests[p.benchmark] {
			realSets = append(realSets, p.benchmark)
		}
	}
	var names []string
	for _, b := range realSets {
		others := slices.DeleteFunc(slices.Clone(realSets), func(other *Benchmark) bool { return digests[other] == digests[b] })
		if len(others) > 0 {
			grounds[b], names = others, append(names, b.Name)
		}
	}
	if len(names) > 0 {
		notef(c.Note, "these are the same for every seed, so each is tuned on the others: %s", firstFew(names))
	}
	return grounds, nil
}

// choose returns the setting that has a score on the most graphs and, among those, the
// highest mean. A tie goes to the earlier setting, and so to the default.
func (c *comparison) choose(method *Method, grounds []*Benchmark) choice {
	var best choice
	bestScored, bestSum := 0, 0.0
	for candidate := range 1 + len(method.Variants) {
		scored, sum := 0, 0.0
		for _, b := range grounds {
			for rep := range c.TuneReps {
				row := c.done[run{pairing{b, method}, candidate, rep, true}]
				if value, ok := field(row, "score").(float64); ok {
					scored++
					sum += value
				}
				if candidate == 0 {
					best.graphs = append(best.graphs, field(row, "graph"))
				}
			}
		}
		if scored > bestScored || scored == bestScored && sum > bestSum {
			best.candidate, bestScored, bestSum = candidate, scored, sum
		}
	}
	return best
}

// noteTunedOnReported warns of a benchmark that ignores its seed, and had no other to be tuned on.
func (c *comparison) noteTunedOnReported(runs []run, choices map[pairing]choice) {
	noted := map[*Benchmark]bool{}
	for _, r := range runs {
		digest := field(c.done[r], "graph")
		if digest != nil && !noted[r.benchmark] && slices.Contains(choices[r.pairing].graphs, digest) {
			noted[r.benchmark] = true
			notef(c.Note, "%s gives the same graph for different seeds, so methods were tuned on a reported graph "+
				"and their tuned scores may be too high; with a second real set, each is tuned on the other", r.benchmark.Name)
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
