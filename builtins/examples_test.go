package builtins

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/builtins/bind"
)

// An example must reward following the graph, or it teaches that ignoring time is best.
func TestFrozenAnswerLosesOnTheExamples(t *testing.T) {
	texts := []string{bind.ExampleBenchmark}
	for _, b := range bind.Registry.Builtins() {
		if strings.Contains(b.Example, "detect.") && strings.Contains(b.Example, "truth,") {
			texts = append(texts, b.Example)
		}
	}
	for _, page := range []string{"tutorial", "own-detector", "scores", "figures", "sweeps"} {
		text, err := os.ReadFile("../docs/" + page + ".md")
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, string(text))
	}
	const script = `
def lead(mu, seed):
    rep = seed
    graph, truth = %s
    frozen = Communities([dict(enumerate(detect.louvain(graph[0])))] * len(graph))
    return score.lami(truth, detect.no_smoothing(graph)) - score.lami(truth, frozen)

[assert.lt(0, sum([lead(mu, seed) for seed in range(3)])) for mu in [0.1, 0.3]]
`
	tried := map[string]bool{}
	calls := regexp.MustCompile(`generate\.random_scenario\([^)]*\)`)
	for _, call := range calls.FindAllString(strings.Join(texts, "\n"), -1) {
		if !tried[call] {
			tried[call] = true
			runScript(t, call, fmt.Appendf(nil, script, call))
		}
	}
}
