package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/verdict"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/heldout"
	"github.com/theseus-bench/theseus/core/work"
)

// kindFolds is the number of folds in which methods compete on a signed or two-mode graph.
const kindFolds = 8

// A contender is a method that takes any kind of graph, with its results by fold.
type contender struct {
	name   string
	run    func(ctx context.Context, g *graph.Graph) (*community.Communities, error)
	labels [kindFolds][]int32
	ratios [kindFolds][]heldout.Ratio
}

// autoOfOtherKind is Auto for signed and two-mode graphs, of which the story has no model. Labels
// that never change compete with multislice modularity to predict hidden pairs, and keep the lead
// unless they lose by more than chance.
func autoOfOtherKind(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error) {
	o := Defaults()
	o.Seed, o.AcrossGaps = seed, true
	fixed := &contender{name: "static", run: func(ctx context.Context, g *graph.Graph) (*community.Communities, error) {
		return Summed(ctx, g, nil, o)
	}}
	moving := &contender{name: "transversal", run: func(ctx context.Context, g *graph.Graph) (*community.Communities, error) {
		return Transversal(ctx, g, 1, o)
	}}
	split, err := heldout.New(ctx, g, kindFolds, 0)
	if err != nil {
		return nil, err
	}
	err = work.Each(ctx, 2*kindFolds, func(i int) error {
		return [...]*contender{fixed, moving}[i%2].predict(ctx, g, split, i/2)
	})
	if err != nil {
		return nil, err
	}
	winner := fixed
	lead, err := heldout.Difference(moving.ratios[:], fixed.ratios[:])
	if err != nil {
		return nil, err
	}
	if lead.Mean > lead.Margin() {
		winner = moving
	}
	a := answer{method: winner.name, shape: shapeGroups, Result: winner.result()}
	a.candidates = []community.Fact{{Name: fixed.name, Value: fixed.result().Gain}, {Name: moving.name, Value: moving.result().Gain}}
	if a.real = a.Real(); !a.real {
		a.shape = shapeNone
		return a.oneCommunity(ctx, g)
	}
	found, err := winner.withFoldAgreement(ctx, g)
	if err != nil {
		return nil, err
	}
	return a.on(found), nil
}

func (c *contender) predict(ctx context.Context, g *graph.Graph, split *heldout.Split, fold int) error {
	train, err := split.Train(ctx, fold)
	if err != nil {
		return err
	}
	found, err := c.run(ctx, train)
	if err != nil {
		return err
	}
	if c.labels[fold], err = labelsOfCopies(ctx, g, found, 0); err != nil {
		return err
	}
	c.ratios[fold], err = split.Ratios(ctx, fold, found)
	return err
}

func (c *contender) result() verdict.Result {
	gain, _ := heldout.Gain(c.ratios[:]...)
	result := verdict.Result{Gain: gain.Mean, Contrast: heldout.Contrast(c.ratios[:]...)}
	if gain.Mean > 0 {
		// The gain is maximised over a weight, and so lies half as many standard errors from 0 as a plain score.
		result.Z = 2 * gain.Mean / gain.StdErr
	}
	return result
}

// withFoldAgreement runs on the whole graph, and gives each label the share of the folds that bear it out.
func (c *contender) withFoldAgreement(ctx context.Context, g *graph.Graph) (*community.Communities, error) {
	found, err := c.run(ctx, g)
	if err != nil {
		return nil, err
	}
	labels, err := labelsOfCopies(ctx, g, found, 0)
	if err != nil {
		return nil, err
	}
	return withAgreement(ctx, g, labels, append(c.labels[:], labels))
}
