package score_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/score"
)

// The expected scores come from scikit-learn, networkx and tnetwork, as the folder's README explains.
func TestScoresEqualTheReferences(t *testing.T) {
	for _, name := range []string{"sharp-1", "blurred-1", "random-0.2-1", "random-0.4-2"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder := filepath.Join("..", "testdata", "reference", name)
			read := func(file string) *community.Communities {
				path := filepath.Join(folder, file+".csv.gz")
				return fixture.Must(format.ReadCommunities(t.Context(), path, format.Options{}))
			}
			g := fixture.Must(format.ReadGraph(t.Context(), filepath.Join(folder, "edges.csv.gz"), format.Options{}))
			truth := read("truth")

			var expected map[string]map[string]float64
			err := json.Unmarshal(fixture.Must(os.ReadFile(filepath.Join(folder, "expected.json"))), &expected)
			if err != nil || len(expected) == 0 {
				t.Fatalf("got the scores of %d methods, and the error %v", len(expected), err)
			}
			for method, want := range expected {
				for key, got := range referencedScores(t, g, truth, read(method)) {
					if !(math.Abs(got-want[key]) <= 1e-9) {
						t.Errorf("%s of %s is %v, want %v", key, method, got, want[key])
					}
				}
			}
		})
	}
}

// referencedScores returns the scores that expected.json holds, under its names.
func referencedScores(t *testing.T, g *graph.Graph, truth, found *community.Communities) map[string]float64 {
	all := fixture.Must(score.Evaluate(t.Context(), g, truth, found))
	return map[string]float64{
		"q": all.Q, "ami": all.AMI, "ari": all.ARI, "lami": all.LAMI, "lari": all.LARI,
		"sm_p": all.SMP, "sm_n": all.SMN, "sm_l": all.SML,
		"node_changes":  float64(fixture.Must(score.NodeChanges(t.Context(), found))),
		"label_entropy": fixture.Must(score.LabelEntropy(t.Context(), found)),
		"sm_p_onmi":     fixture.Must(score.OverlapSmoothness(t.Context(), found)).Mean(),
	}
}
