package peers

import (
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// BenchmarkPeerDetectorsEvolutionary times the three slow detectors at their defaults.
// The aim is 20 times no_smoothing for FacetNet, and 300 times for the others.
func BenchmarkPeerDetectorsEvolutionary(b *testing.B) {
	g := referenceGraph()
	for _, d := range []detector{
		{"facetnet", func(g *graph.Graph) (*community.Communities, error) {
			return dynamic.FacetNet(oneCore, g, 0.8, 0, defaults)
		}},
		{"estrangement", func(g *graph.Graph) (*community.Communities, error) {
			return dynamic.Estrangement(oneCore, g, 0.05, 10, defaults)
		}},
		{"dynmoga", func(g *graph.Graph) (*community.Communities, error) {
			search := dynamic.DYNMOGAOptions{Population: 50, Generations: 40, Inherit: true}
			return dynamic.DYNMOGA(oneCore, g, search, defaults)
		}},
	} {
		b.Run(d.name, func(b *testing.B) {
			ours := d.seconds(g)
			report(b, ours)
			b.ReportMetric(ours/detectors[0].seconds(g), "of-no_smoothing")
		})
	}
}
