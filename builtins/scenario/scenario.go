// Package scenario declares Scenario and its events.
package scenario

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/scenario"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type scenarioValue struct {
	lang.Immutable
	scenario  *scenario.Scenario
	model     scenario.Model
	options   scenario.Options
	seed      uint64
	variant   string
	events    []string // as printed
	script    script
	intLabels bool // every label so far was given as an int
	frozen    bool
	ran       atomic.Bool
}

// modelParams are the settings of Scenario, with their defaults.
var modelParams = []lang.Param{
	{Name: "alpha", Type: bind.AlphaType, Default: 0.8, Doc: "A community of n nodes has its ceil(n(n-1)^alpha / 2) pairs of highest affinity as edges."},
	{Name: "beta", Aliases: []string{"external_density_penalty"}, Type: lang.Share, Default: 0.05, Doc: "Scales the edges between communities: a share beta (N-1)^(alpha-1) of those pairs, or in the tnetwork variant those that run between communities among the best pairs of all, beta times as many as one community of N nodes has edges."},
	{Name: "noise", Aliases: []string{"random_noise"}, Type: lang.Share, Default: 0, Doc: "The share of edges that move to random free pairs at each step, for that step only."},
	bind.ExternalDegreeParam,
	{Name: "edges_per_step", Type: lang.IntFrom(1), Default: 1, Doc: "How many edge changes a running event makes at each step."},
	bind.VariantParam,
	lang.SeedParam,
}

const exampleScenario = "s = Scenario()\na, b = s.INITIALIZE([6, 9], [\"A\", \"B\"])\n"

func init() {
	constructor := slices.Clone(modelParams)
	constructor[len(constructor)-1].KeywordOnly = false
	constructor = append(append(constructor, bind.EdgeOptionParams...), overlapParam, unknownParam)
	library := append(slices.Clone(modelParams), unknownParam)
	library[1].Name, library[1].Aliases = library[1].Aliases[0], []string{"beta"}
	library[2].Name, library[2].Aliases = library[2].Aliases[0], []string{"noise"}
	library[5].Default = "tnetwork"
	overrides := []lang.Param{bind.StepsParam}
	for _, p := range slices.Concat(modelParams, bind.EdgeOptionParams, []lang.Param{unknownParam}) {
		p.Default, p.KeywordOnly = lang.None, true
		overrides = append(overrides, p)
	}
	overrides[len(modelParams)].Doc = "Draws other affinities, orders of change and noise; the events keep their nodes."
	bind.Registry.Add(lang.Builtin{
		Name: "Scenario", Source: bind.Cazabet2020 + ", section 3", Params: constructor,
		Doc: "A list of events that plants evolving communities. Step 0 is the initial state. Once an event's inputs and triggers are ready and its delay has passed, " +
			"it changes one edge a step, in random order, or takes its duration; its nodes are unknown until its last change. write saves it as a script.",
		Example: exampleScenario + "s.MERGE([a, b], \"B\", delay=20)\nprint(s)\ngraph, truth = s.run()",
		Run: func(c *lang.Call) (starlark.Value, error) {
			s := newScenario(c, "beta", "noise")
			s.options = optionsOf(c, s.options)
			if c.Bool("overlap") {
				s.scenario = scenario.NewOverlapping(s.seed)
			}
			return s, nil
		},
	}, lang.Builtin{
		Name: "ComScenario", Source: "tnetwork, the library of " + bind.Cazabet2020, Params: library,
		Doc:     "Is tnetwork's spelling of Scenario(variant=\"tnetwork\").",
		Example: "s = ComScenario(alpha=0.9, random_noise=0.01)\ns.INITIALIZE([5, 8])\nprint(s.run(steps=10))",
		Run: func(c *lang.Call) (starlark.Value, error) {
			s := newScenario(c, "external_density_penalty", "random_noise")
			s.options.UnknownMovers = c.Text("unknown") == "movers"
			return s, nil
		},
	}, lang.Builtin{
		Name: "my_scenario", Property: true, Source: bind.Cazabet2020 + ", listing 1",
		Doc: "Is a predeclared Scenario(), on which the bare event names (MERGE, SPLIT and so on) act. " +
			"If the script assigns another Scenario to this name, they act on that. " +
			"If a script gives it events and never runs it, it is run at the end and summarised.",
		Example: "a, b = INITIALIZE([6, 9], [\"A\", \"B\"])\nmy_scenario.MERGE([a, b], \"B\")\nprint(my_scenario.run(alpha=0.9))",
		Run: func(c *lang.Call) (starlark.Value, error) {
			s := emptyScenario(work.Seed(c.Config().Seed))
			s.model.Alpha, s.model.Beta = 0.8, 0.05
			return s, nil
		},
	}, lang.Builtin{
		Name: "Scenario.run", Source: bind.Cazabet2020 + ", section 3.2", Params: overrides,
		Doc:     "Returns (graph, truth). It may be called again, and its keywords override the scenario's settings for that run.",
		Example: exampleScenario + "graph, truth = s.run(steps=5, beta=0.25)\nprint(graph, truth)",
		Run: bind.Method(func(c *lang.Call, s *scenarioValue) (starlark.Value, error) {
			model, _ := s.settings(c, "beta", "noise")
			if model.Steps = c.Int("steps"); c.Has("seed") {
				model.Seed = work.Seed(c.Seed(), 0)
			}
			if bare, _ := myScenario(c); len(s.events) == 0 && len(bare.events) > 0 {
				c.Note("this scenario has no events: bare names such as MERGE act on my_scenario")
			}
			g, truth, err := s.run(c.Task, model, optionsOf(c, s.options))
			if err == nil && c.Has("steps") {
				err = bind.NoteCutShort(c, truth, s.scenario.NumEvents())
			}
			return bind.BenchmarkResult(g, truth, err)
		}),
	})
}

func emptyScenario(seed uint64) *scenarioValue {
	return &scenarioValue{scenario: scenario.New(seed), seed: seed, model: scenario.Model{EdgesPerStep: 1, Seed: work.Seed(seed, 0)}, variant: "paper", intLabels: true}
}

func newScenario(c *lang.Call, beta, noise string) *scenarioValue {
	s := emptyScenario(c.Seed())
	s.model, s.variant = s.settings(c, beta, noise)
	if host := bind.HostOf(c.Task); !c.Forked() {
		recent := host.Scenarios[max(0, len(host.Scenarios)-100):]
		host.Scenarios = append(slices.DeleteFunc(recent, func(v starlark.Value) bool { return v.(*scenarioValue).ran.Load() }), s)
	}
	return s
}

// settings returns the scenario's own, overridden by the call's.
func (s *scenarioValue) settings(c *lang.Call, beta, noise string) (scenario.Model, string) {
	model, variant := s.model, s.variant
	for name, field := range map[string]*float64{"alpha": &model.Alpha, beta: &model.Beta, noise: &model.Noise, "external_degree": &model.ExternalDegree} {
		if c.Has(name) {
			*field = c.Float(name)
		}
	}
	if c.Has("edges_per_step") {
		model.EdgesPerStep = c.Int("edges_per_step")
	}
	if c.Has("variant") {
		variant = c.Text("variant")
	}
	switch {
	case c.Has("external_degree") || model.External == scenario.ExternalByDegree && !c.Has(beta):
		model.External = scenario.ExternalByDegree
	case variant == "tnetwork":
		model.External = scenario.ExternalTnetwork
	default:
		model.External = scenario.ExternalPaper
	}
	return model, variant
}

func (s *scenarioValue) run(task *lang.Task, model scenario.Model, o scenario.Options) (*graph.Graph, *community.Communities, error) {
	s.ran.Store(true)
	g, truth, err := s.scenario.RunWith(task.Context(), model, o)
	if mistake, ok := errors.AsType[*scenario.EventError](err); ok {
		if origin, ok := mistake.Origin.(eventOrigin); ok {
			return nil, nil, lang.At(origin.Position, fmt.Errorf("%s: %w", origin.event, mistake.Err))
		}
	}
	if err == nil && !s.intLabels {
		truth = truth.WithTextLabels()
	}
	return g, truth, err
}

type eventOrigin struct {
	syntax.Position
	event string
}

// Finish ends a script by running the scenarios that it gave events and never
// ran, so that their mistakes show. That of my_scenario prints a summary.
func Finish(task *lang.Task) error {
	predeclared := task.Predeclared("my_scenario")
	for _, v := range append([]starlark.Value{predeclared}, bind.HostOf(task).Scenarios...) {
		s := v.(*scenarioValue)
		if s.ran.Load() || len(s.events) == 0 {
			continue
		}
		result, err := bind.BenchmarkResult(s.run(task, s.model, s.options))
		if err != nil {
			return err
		}
		pair, _ := result.(starlark.Tuple)
		if v != predeclared {
			task.Note("a scenario was never run; its run() would give %v", pair[0])
		} else if _, err := fmt.Fprintf(task.Output(), "%v\n%v\n%v\n", s, pair[0], pair[1]); err != nil {
			return err
		}
	}
	return nil
}

func (s *scenarioValue) Type() string                             { return "Scenario" }
func (s *scenarioValue) Frozen() *bool                            { return &s.frozen }
func (s *scenarioValue) Attr(name string) (starlark.Value, error) { return bind.Registry.Attr(s, name) }
func (s *scenarioValue) AttrNames() []string                      { return bind.Registry.AttrNames(s) }

func (s *scenarioValue) String() string {
	const shown = 40
	external := fmt.Sprintf("beta=%v", s.model.Beta)
	if s.model.External == scenario.ExternalByDegree {
		external = fmt.Sprintf("external_degree=%v", s.model.ExternalDegree)
	}
	lines := []string{fmt.Sprintf("<Scenario: %s, alpha=%v, %s, noise=%v%s>",
		bind.Count(len(s.events), "event"), s.model.Alpha, external, s.model.Noise, s.describeOptions())}
	if lines = append(lines, s.events[:min(len(s.events), shown)]...); len(s.events) > shown {
		lines = append(lines, fmt.Sprintf("... %d more", len(s.events)-shown))
	}
	return strings.Join(lines, "\n  ")
}

func (s *scenarioValue) Fingerprint(w io.Writer) {
	m := s.model
	_, _ = fmt.Fprintln(w, m.Alpha, m.Beta, m.Noise, m.External, m.ExternalDegree, m.EdgesPerStep, m.Seed, s.variant)
	s.scenario.Describe(w)
}
