package describe

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/describe/internal/twin"
)

// ScenarioOptions are the choices of Scenario.
type ScenarioOptions struct {
	// Numbered leaves out the names of the nodes. That is no promise of privacy.
	Numbered bool
}

// Scenario returns a script that tells the history of communities in the events of the scenario
// language, and draws fresh contacts from it. They resemble those of the graph, if it is not nil.
func Scenario(ctx context.Context, found *community.Communities, g *graph.Graph, o ScenarioOptions) (string, error) {
	if g != nil && g.Len() != found.Len() {
		return "", fmt.Errorf("the communities have %d steps, but the graph has %d", found.Len(), g.Len())
	}
	return twin.Script(ctx, found, g, o.Numbered)
}
