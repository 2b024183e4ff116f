package score_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/score"
)

const coverNodes, coverLabels = 40, 5

// driftingCover has communities from tiny to huge, unknown nodes, and empty and unchanged steps.
func driftingCover(t *testing.T, r *rand.Rand, steps int) *community.Communities {
	var texts []string
	for node := range coverNodes {
		texts = append(texts, strconv.Itoa(node))
	}
	names, _ := graph.NewNames(texts)
	var shares [coverLabels]float64
	for label := range shares {
		shares[label] = []float64{0, 0.01, 0.3, 0.8}[r.IntN(4)]
	}
	shares[0] = 0.5
	builder := community.NewBuilder(names)
	var labelsOf [coverNodes][]int32
	for at := range steps {
		var step community.Step
		redrawn := []float64{0, 0.2, 1}[r.IntN(3)]
		for node := range int32(coverNodes) {
			if at == 0 || r.Float64() < redrawn {
				labelsOf[node] = nil
				for label, share := range shares {
					if r.Float64() < share {
						labelsOf[node] = append(labelsOf[node], int32(label))
					}
				}
			}
			for _, label := range labelsOf[node] {
				step.Nodes, step.Labels = append(step.Nodes, node), append(step.Labels, label)
			}
			if labelsOf[node] == nil && node%2 == 0 {
				step.Unknown = append(step.Unknown, node)
			}
		}
		if at > 0 && r.IntN(6) == 0 {
			step = community.Step{}
		}
		builder.Add(&step)
	}
	c, err := builder.Communities(nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// nodeStepSets spells out each community of c as the scored (node, step) pairs that it holds.
func nodeStepSets(c, truth *community.Communities) [][]int {
	sets := make([][]int, coverLabels)
	for t := range c.Len() {
		step, planted := c.Step(t), truth.Step(t)
		for i, node := range step.Nodes {
			if len(planted.Nodes) > 0 && !slices.Contains(planted.Unknown, node) {
				sets[step.Labels[i]] = append(sets[step.Labels[i]], t*coverNodes+int(node))
			}
		}
	}
	return slices.DeleteFunc(sets, func(set []int) bool { return set == nil })
}

func TestLONMIEqualsAllPairs(t *testing.T) {
	for seed := range uint64(300) {
		r := work.Rand(seed)
		steps := 1 + r.IntN(7)
		truth, found := driftingCover(t, r, steps), driftingCover(t, r, steps)
		lfk, byMax := allPairsONMI(nodeStepSets(truth, truth), nodeStepSets(found, truth))
		for variant, want := range map[score.ONMIVariant]float64{score.ONMILFK: lfk, score.ONMIMax: byMax} {
			got, err := score.LONMI(t.Context(), truth, found, variant)
			if err != nil || !(math.Abs(got-want) < 1e-12) {
				t.Errorf("seed %d: %s = %v, %v; want %v", seed, variant, got, err, want)
			}
		}
	}
}
