// Own_detector plants a scenario, scores a detector of its own beside a known
// one, and draws both in maps.png.
package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/cazabet"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/score"
)

// propagate is a dynamic.Static: each node takes its neighbours' commonest label.
func propagate(ctx context.Context, s *graph.Snapshot, _ uint64) (*community.Step, error) {
	labels, votes := make([]int32, s.NumNodes()), make([]float64, s.NumNodes())
	for row := range labels {
		labels[row] = int32(row)
	}
	for range 10 {
		for row := range labels {
			clear(votes)
			votes[labels[row]] = 0.5
			for i := s.Offsets[row]; i < s.Offsets[row+1]; i++ {
				votes[labels[s.Neighbors[i]]] += s.Weight(i)
			}
			labels[row] = int32(slices.Index(votes, slices.Max(votes)))
		}
	}
	return &community.Step{Nodes: s.Nodes, Labels: labels}, ctx.Err()
}

func run(ctx context.Context) error {
	options := cazabet.Defaults()
	options.Mu, options.Steps = 0.1, 200
	g, truth, err := cazabet.Generate(ctx, options)
	if err != nil {
		return err
	}
	panels := []plot.Panel{{Title: "planted", Communities: truth}}
	for _, method := range []struct {
		name   string
		static dynamic.Static
	}{{"louvain", dynamic.Louvain(1)}, {"propagate", propagate}} {
		found, err := dynamic.NoSmoothing(ctx, g, method.static, dynamic.Defaults())
		if err != nil {
			return err
		}
		scores, err := score.Evaluate(ctx, g, truth, found)
		if err != nil {
			return err
		}
		fmt.Printf("%-9s AMI %.2f LAMI %.2f\n", method.name, scores.AMI, scores.LAMI)
		panels = append(panels, plot.Panel{Title: method.name, Communities: found})
	}
	figure, err := plot.TAM(ctx, panels, plot.Page{})
	if err != nil {
		return err
	}
	var picture bytes.Buffer
	if err := figure.Write(ctx, &picture, "png"); err != nil {
		return err
	}
	return os.WriteFile("maps.png", picture.Bytes(), 0o666)
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}
