package dynamic

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/heldout"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// raceFolds is the number of folds, each of which hides its share of the pairs.
	raceFolds = 10
	// enoughPairs is the number of hidden pairs after which further folds change little.
	enoughPairs = 1500
	// A candidate displaces a preferred one only if its gain is higher by both the share
	// worthwhileShare of that gain, and clearLead standard errors of the difference.
	worthwhileShare, clearLead = 0.05, 1.5
	// significantGain is the least gain, in its standard errors, that is evidence of communities.
	// The gain is maximised over a weight, and so is half as many standard errors from 0 as a plain
	// score would be; the folds also share their data. By chance it is reached about once in a hundred.
	significantGain = 1.75
	// confidenceFolds is the least number of folds whose agreement serves as a confidence.
	confidenceFolds = 4
)

// An entrant is a candidate with its results so far, by fold.
type entrant struct {
	candidate
	found  []*community.Communities
	ratios [][]heldout.Ratio
	gain   heldout.Estimate
}

// A contest runs candidates on one fold after another.
type contest struct {
	split      *heldout.Split
	seed       uint64
	preference []*entrant // all, the most preferred first
	entrants   []*entrant // those still in, in the same order
	trials     []*trial   // by fold, of those run so far
}

// race returns the result, on the whole graph, of the candidate that predicts hidden pairs best.
// Candidates that cannot win drop out early, and the race ends once its result is clear.
func race(ctx context.Context, whole *trial, candidates []candidate) (*community.Communities, error) {
	split, err := heldout.New(ctx, whole.graph, raceFolds, work.Seed(whole.seed, 2))
	if err != nil {
		return nil, err
	}
	c := &contest{split: split, seed: whole.seed}
	winner, err := c.hold(ctx, candidates)
	if err != nil {
		return nil, err
	}

	var gains []community.Fact
	for _, e := range c.preference {
		if len(e.ratios) > 0 {
			gains = append(gains, community.Fact{Name: e.name, Value: e.gain.Mean})
		}
	}
	rivals := community.Fact{Name: "candidates", Value: gains}
	if !winner.significant() {
		found, err := oneCommunity(ctx, whole.graph)
		if err != nil {
			return nil, err
		}
		return found.WithAbout(append(verdict(noMethod, winner.gain), rivals)), nil
	}
	facts := append(verdict(winner.name, winner.gain), rivals)
	found, err := winner.run(ctx, whole)
	if err != nil {
		return nil, err
	}
	facts = append(facts, found.About()...)
	if found.Confidence(0) == nil {
		found, err = c.withFoldAgreement(ctx, whole.graph, found, winner)
		if err != nil {
			return nil, err
		}
	}
	return found.WithAbout(facts), nil
}

// hold runs folds until the winner is clear. The costly candidates only
// refine what others find, so they enter once there is evidence of communities.
func (c *contest) hold(ctx context.Context, candidates []candidate) (*entrant, error) {
	var waiting []*entrant
	for _, candidate := range candidates {
		e := &entrant{candidate: candidate}
		c.preference = append(c.preference, e)
		if e.costly {
			waiting = append(waiting, e)
		} else {
			c.entrants = append(c.entrants, e)
		}
	}
	for {
		if err := c.runFolds(ctx, c.nextRound()); err != nil {
			return nil, err
		}
		if len(waiting) > 0 && c.leader().significant() {
			c.entrants, waiting = append(c.entrants, waiting...), nil
			slices.SortFunc(c.entrants, func(a, b *entrant) int { return c.rank(a) - c.rank(b) })
			if err := c.runFolds(ctx, 0); err != nil {
				return nil, err
			}
		}
		leader := c.leader()
		if leader.significant() {
			c.entrants = slices.DeleteFunc(c.entrants, func(e *entrant) bool { return e != leader && c.isOut(e, leader) })
		}
		// The verdict, strong or faint, is known once the interval lies on one side of strongGain.
		strengthKnown := math.Abs(leader.gain.Mean-strongGain) > leader.gain.Margin()
		decided := len(c.entrants) == 1 && strengthKnown
		if decided || len(c.trials) == raceFolds || leader.gain.Pairs >= enoughPairs {
			return leader, nil
		}
	}
}

// rank is lower for a more preferred entrant.
func (c *contest) rank(e *entrant) int { return slices.Index(c.preference, e) }

// nextRound returns how many folds to run next: two, for two cores, unless one may be enough.
func (c *contest) nextRound() int {
	if c.split.Pairs() >= raceFolds*enoughPairs {
		return 1
	}
	return 2
}

// runFolds adds folds, and runs each entrant on all that it has not yet run.
func (c *contest) runFolds(ctx context.Context, count int) error {
	c.trials = append(c.trials, make([]*trial, count)...)
	for _, e := range c.entrants {
		missing := len(c.trials) - len(e.ratios)
		e.found = append(e.found, make([]*community.Communities, missing)...)
		e.ratios = append(e.ratios, make([][]heldout.Ratio, missing)...)
	}
	err := work.Each(ctx, len(c.trials), func(fold int) error { return c.runFold(ctx, fold) })
	if err != nil {
		return err
	}
	for _, e := range c.entrants {
		e.gain, _ = heldout.Gain(e.ratios...)
	}
	return nil
}

func (c *contest) runFold(ctx context.Context, fold int) error {
	if c.trials[fold] == nil {
		train, err := c.split.Train(ctx, fold)
		if err != nil {
			return err
		}
		c.trials[fold] = &trial{graph: train, seed: work.Seed(c.seed, 3, uint64(fold))}
	}
	for _, e := range c.entrants {
		if e.ratios[fold] != nil {
			continue
		}
		found, err := e.run(ctx, c.trials[fold])
		if err != nil {
			return err
		}
		if found.Confidence(0) == nil {
			e.found[fold] = found // only these are needed again
		}
		e.ratios[fold], err = c.split.Ratios(ctx, fold, found)
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *entrant) significant() bool { return e.gain.Mean > significantGain*e.gain.StdErr }

// leadOver returns by how much one entrant's gain is above another's.
func (e *entrant) leadOver(other *entrant) heldout.Estimate {
	lead, _ := heldout.Difference(e.ratios, other.ratios) // both have run the same folds
	return lead
}

// leader returns the most preferred entrant that the one with the highest gain does not displace.
// If only some show evidence of communities, it is one of those.
func (c *contest) leader() *entrant {
	field := slices.DeleteFunc(slices.Clone(c.entrants), func(e *entrant) bool { return !e.significant() })
	if len(field) == 0 {
		field = c.entrants
	}
	best := field[0]
	for _, e := range field {
		if e.gain.Mean > best.gain.Mean {
			best = e
		}
	}
	for _, e := range field {
		lead := best.leadOver(e)
		if lead.Mean <= max(worthwhileShare*best.gain.Mean, clearLead*lead.StdErr) {
			return e
		}
	}
	return best
}

// isOut reports whether further folds are unlikely to make an entrant the leader.
func (c *contest) isOut(e, leader *entrant) bool {
	lead, worthwhile := e.leadOver(leader), worthwhileShare*leader.gain.Mean
	atBest := lead.Mean + clearLead*lead.StdErr
	// A preferred entrant need only come near the leader. Any other must clearly pass it.
	if c.rank(e) < c.rank(leader) {
		return atBest < -worthwhile
	}
	return atBest < worthwhile
}

// withFoldAgreement gives each label, as its confidence, the share of the folds that bear it out.
func (c *contest) withFoldAgreement(
	ctx context.Context, g *graph.Graph, found *community.Communities, winner *entrant,
) (*community.Communities, error) {
	c.entrants = []*entrant{winner}
	if err := c.runFolds(ctx, max(confidenceFolds-len(c.trials), 0)); err != nil {
		return nil, err
	}
	partitions := make([][]int32, 1+len(winner.found))
	for i, result := range append([]*community.Communities{found}, winner.found...) {
		var err error
		partitions[i], err = labelsOfCopies(ctx, g, result, 0)
		if err != nil {
			return nil, err
		}
	}
	return withAgreement(ctx, g, partitions[0], partitions)
}

// oneCommunity puts all the present nodes together.
func oneCommunity(ctx context.Context, g *graph.Graph) (*community.Communities, error) {
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	zeros, ones := make([]int32, g.Names().Len()), slices.Repeat([]float32{1}, g.Names().Len())
	confidence := make([][]float32, g.Len())
	for t := range g.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		nodes := cursor.Nodes(t)
		builder.Add(&community.Step{Nodes: nodes, Labels: zeros[:len(nodes)]})
		confidence[t] = ones[:len(nodes)]
	}
	found, err := communitiesOn(g, builder)
	if err != nil {
		return nil, err
	}
	return found.WithConfidence(confidence), nil
}
