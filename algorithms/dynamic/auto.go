package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/blockmodel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/heldout"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// strongGain, in nats an edge, parts strong evidence from faint. It is what two equal
	// groups give when about one edge in seven runs between them.
	strongGain = 0.25
)

// Auto chooses a detector for the graph, and runs it. Where contacts are as independent as Bayes
// assumes, that is Bayes. Otherwise several detectors compete to predict pairs of nodes that are
// hidden from them. If none predicts better than degrees alone, all nodes are one community.
//
// The result's About says which "method" was chosen; whether the "evidence" is "strong", "faint"
// or "none"; and the "gain" of the prediction in nats an edge, from "low" to "high".
// Directions are ignored. Of the options, only the seed is used.
func Auto(ctx context.Context, g *graph.Graph, o Options) (*community.Communities, error) {
	if o.CPM {
		return nil, errNoCPM
	}
	whole := &trial{graph: g, seed: o.Seed}
	if g.Kind().Has(graph.Signed) || g.Kind().Has(graph.TwoMode) {
		return race(ctx, whole, []candidate{summedCandidate, multisliceCandidate})
	}
	if g.Kind().Has(graph.Directed) {
		var err error
		whole.graph, err = g.Undirected(ctx)
		if err != nil {
			return nil, err
		}
	}
	model, err := whole.blockModel(ctx)
	if err != nil {
		return nil, err
	}
	if model.Independent() {
		return bayesAlone(ctx, model)
	}
	// The order is that of preference, among candidates that predict about equally well.
	if whole.history.Lasting() {
		return race(ctx, whole, []candidate{persistentCandidate, sharpCandidate, bayesCandidate, summedCandidate})
	}
	return race(ctx, whole, []candidate{
		steadyCandidate, bayesCandidate, sharpCandidate, persistentCandidate, summedCandidate,
	})
}

// bayesAlone needs no hidden pairs: each message of belief propagation already
// predicts one contact from all the others.
func bayesAlone(ctx context.Context, model *blockmodel.Model) (*community.Communities, error) {
	found, err := model.Communities(ctx)
	if err != nil {
		return nil, err
	}
	method := bayesCandidate.name
	if !model.HasGroups() {
		method = noMethod
	}
	var gain heldout.Estimate
	gain.Mean, gain.StdErr = model.Gain()
	return found.WithAbout(append(verdict(method, gain), found.About()...)), nil
}

// noMethod is the choice when there is no evidence of communities.
const noMethod = "none"

// verdict returns the facts with which Auto's About begins. Evidence is strong only if the
// whole 95% interval of the gain is at or above strongGain.
func verdict(method string, gain heldout.Estimate) []community.Fact {
	low, high := gain.Mean-gain.Margin(), gain.Mean+gain.Margin()
	evidence := "faint"
	switch {
	case method == noMethod:
		evidence = "none"
	case low >= strongGain:
		evidence = "strong"
	}
	return []community.Fact{
		{Name: "method", Value: method}, {Name: "evidence", Value: evidence},
		{Name: "gain", Value: gain.Mean}, {Name: "low", Value: low}, {Name: "high", Value: high},
	}
}

// A trial is a graph on which candidates run. Those built on the block model share one fit.
type trial struct {
	graph   *graph.Graph
	seed    uint64
	history *blockmodel.History
	model   *blockmodel.Model
}

func (t *trial) blockModel(ctx context.Context) (model *blockmodel.Model, err error) {
	if t.model != nil {
		return t.model, nil
	}
	t.history, err = blockmodel.Read(ctx, t.graph)
	if err != nil {
		return nil, err
	}
	t.model, err = t.history.Fit(ctx, t.seed)
	return t.model, err
}

func (t *trial) options() Options {
	o := Defaults()
	o.Seed, o.AcrossGaps = t.seed, true
	return o
}

// A candidate is a detector that Auto may choose.
type candidate struct {
	name   string
	costly bool // it enters a race only once another has found evidence of communities
	run    func(ctx context.Context, t *trial) (*community.Communities, error)
}

var (
	bayesCandidate = candidate{name: "bayes", run: onBlockModel(
		func(_ context.Context, t *trial) (*blockmodel.Model, error) { return t.model, nil })}

	steadyCandidate = candidate{name: "bayes, steady", run: onBlockModel(
		func(ctx context.Context, t *trial) (*blockmodel.Model, error) { return t.model.Steady(ctx) })}

	sharpCandidate = candidate{name: "bayes, sharpened", costly: true, run: onBlockModel(
		func(ctx context.Context, t *trial) (*blockmodel.Model, error) {
			return t.model.Sharpened(ctx, work.Seed(t.seed, 1))
		})}

	persistentCandidate = candidate{
		name: "persistent",
		run: func(ctx context.Context, t *trial) (*community.Communities, error) {
			return Persistent(ctx, t.graph, t.options())
		},
	}

	summedCandidate = candidate{
		name: "static",
		run: func(ctx context.Context, t *trial) (*community.Communities, error) {
			return Summed(ctx, t.graph, nil, t.options())
		},
	}

	multisliceCandidate = candidate{
		name: "transversal",
		run: func(ctx context.Context, t *trial) (*community.Communities, error) {
			return Transversal(ctx, t.graph, 1, t.options())
		},
	}
)

// onBlockModel makes a candidate's method from a variation on the trial's block model.
func onBlockModel(
	vary func(context.Context, *trial) (*blockmodel.Model, error),
) func(context.Context, *trial) (*community.Communities, error) {
	return func(ctx context.Context, t *trial) (*community.Communities, error) {
		if _, err := t.blockModel(ctx); err != nil {
			return nil, err
		}
		model, err := vary(ctx, t)
		if err != nil {
			return nil, err
		}
		return model.Communities(ctx)
	}
}
