package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/blockmodel"
	"github.com/theseus-bench/theseus/algorithms/internal/persist"
	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"github.com/theseus-bench/theseus/algorithms/internal/story"
	"github.com/theseus-bench/theseus/algorithms/internal/verdict"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// Auto finds communities with nothing to tune, in three stages:
//
//  1. Is it real? Groups must predict pairs that were hidden from them. If they do not, all nodes are
//     one community.
//  2. Who is in it? Of a few quick answers, it starts from the one with the shortest description.
//  3. What is its story? It shortens that description, as Story does. But where nodes move one by one
//     and each is in doubt, the labels are the likeliest under Bayes.
//
// The result's About has the "evidence" ("strong", "faint" or "none"), the "shape" ("groups", "passing",
// "gradient", "roles" or "none"), the "contrast", the "method" that gave the labels, and the "gain" of
// the prediction in nats an edge, from "low" to "high". Directions are ignored. Of the options, only
// the seed is used, and the first stage does not depend on it.
func Auto(ctx context.Context, g *graph.Graph, o Options) (*community.Communities, error) {
	if o.CPM {
		return nil, errNoCPM
	}
	if g.Kind().Has(graph.Signed | graph.TwoMode) {
		return autoOfOtherKind(ctx, g, o.Seed)
	}
	v, err := judge(ctx, g)
	if err != nil {
		return nil, err
	}
	return (&inquiry{verdict: v, seed: o.Seed}).conclude(ctx)
}

// judge reads a graph without its directions, and tests it for groups that last.
func judge(ctx context.Context, g *graph.Graph) (_ *verdict.Verdict, err error) {
	if g.Kind().Has(graph.Directed) {
		if g, err = g.Undirected(ctx); err != nil {
			return nil, err
		}
	}
	if err := g.Kind().Within(graph.Plain); err != nil {
		return nil, err
	}
	r, err := record.Read(ctx, g)
	if err != nil {
		return nil, err
	}
	return verdict.Judge(ctx, r)
}

// An inquiry is one run of Auto.
type inquiry struct {
	answer
	verdict  *verdict.Verdict
	seed     uint64
	contacts *story.Contacts
	static   story.Story       // the verdict's groups, which never change
	model    *blockmodel.Model // once it is fitted, if it describes the graph
}

func (q *inquiry) conclude(ctx context.Context) (*community.Communities, error) {
	q.weights = q.verdict.Reading.String()
	if err := q.isItReal(ctx); err != nil {
		return nil, err
	}
	if q.real = q.Real(); !q.real {
		return q.oneCommunity(ctx, q.verdict.Record.Graph)
	}
	found, err := q.tell(ctx)
	if err != nil {
		return nil, err
	}
	gradient, err := q.verdict.Gradient(ctx, found)
	if gradient {
		q.shape = shapeGradient
	}
	return q.on(found), err
}

// tell runs the second and third stages.
func (q *inquiry) tell(ctx context.Context) (*community.Communities, error) {
	if q.model != nil && record.Even(q.model.Changes()) {
		return q.fromModel(ctx)
	}
	start, err := q.whoIsInIt(ctx)
	if err != nil {
		return nil, err
	}
	return q.whatIsItsStory(ctx, start)
}

// isItReal takes the first test that passes, from the hardest to fool to the easiest.
func (q *inquiry) isItReal(ctx context.Context) error {
	v := q.verdict
	q.Result, q.shape = v.Result, shapeGroups
	if v.Real() {
		if !v.HidesTime {
			q.shape = shapePassing
		}
		return nil
	}
	tests := []func(context.Context) (verdict.Result, error){v.Brief}
	if v.PairByPair() {
		tests = append(tests, q.byBlockModel, v.SameTime)
	}
	for _, test := range tests {
		result, err := test(ctx)
		if err != nil || result.Real() {
			q.Result, q.shape = result, shapePassing
			return err
		}
	}
	q.shape = shapeNone
	result, roles, err := v.Roles(ctx)
	if roles != nil {
		q.shape, q.Contrast, q.Z = shapeRoles, result.Contrast, min(q.Z, 0)
	}
	return err
}

// byBlockModel needs no hidden pairs, and so sees the faintest groups: each message of belief
// propagation predicts one contact from all the others. That holds only if contacts are independent.
func (q *inquiry) byBlockModel(ctx context.Context) (result verdict.Result, err error) {
	model, err := q.fitModel(ctx, nil)
	if model == nil {
		return result, err
	}
	if result = resultOf(model); result.Real() {
		q.model = model
	}
	return result, nil
}

func resultOf(model *blockmodel.Model) verdict.Result {
	gain, z := model.Evidence()
	return verdict.Result{Z: z, Contrast: model.Contrast(), Gain: gain}
}

func (q *inquiry) mayBeIndependent() bool {
	return !q.verdict.Record.Lasting() && q.verdict.PairByPair()
}

// fitModel returns nil if the block model has no groups, or does not describe the graph.
func (q *inquiry) fitModel(ctx context.Context, start blockmodel.Start) (*blockmodel.Model, error) {
	if !q.mayBeIndependent() {
		return nil, nil
	}
	model, err := blockmodel.Fit(ctx, q.verdict.Record, q.verdict.Reading.Weighted, start, q.seed)
	if err != nil || !model.HasGroups() || !model.Independent() {
		return nil, err
	}
	return model, nil
}

func (q *inquiry) fromModel(ctx context.Context) (*community.Communities, error) {
	q.method = "bayes"
	// The model sees all the contacts, and so may be surer than a test that hides some.
	if result := resultOf(q.model); result.Z > q.Z {
		q.Result = result
	}
	if q.candidates == nil {
		q.candidates = []community.Fact{{Name: q.method, Value: q.Gain}}
	}
	return q.model.Communities(ctx)
}

// weigh lays out the contacts for a story.
func (q *inquiry) weigh(ctx context.Context) error {
	weights, err := q.verdict.Weigh(ctx)
	if err == nil {
		q.contacts = story.New(q.verdict.Record, weights)
		q.static = q.contacts.Fixed(weights.Groups).Named()
	}
	return err
}

// whoIsInIt returns the shortest of the stories that are at hand or quick to find.
func (q *inquiry) whoIsInIt(ctx context.Context) (best story.Story, err error) {
	if err := q.weigh(ctx); err != nil {
		return best, err
	}
	var rival *community.Communities
	name, least := "bayes", q.compete("static", q.static)
	switch r := q.verdict.Record; {
	case q.model != nil:
		rival, err = q.model.Communities(ctx)
	case r.Lasting():
		name = "persistent"
		rival, err = persist.Detect(ctx, r.Graph, q.seed)
	}
	if rival == nil {
		return q.static, err
	}
	other, err := q.contacts.Read(ctx, rival)
	if err == nil && q.compete(name, other.Named()) < least {
		return other, nil
	}
	return q.static, err
}

// compete returns a candidate's length, and notes how many nats an edge it saves.
func (q *inquiry) compete(name string, candidate story.Story) float64 {
	length := candidate.Length()
	q.candidates = append(q.candidates, community.Fact{Name: name, Value: -length / float64(max(len(q.verdict.Amounts), 1))})
	return length
}

// whatIsItsStory shortens the story, unless it turns out to have no events and many doubtful labels.
func (q *inquiry) whatIsItsStory(ctx context.Context, start story.Story) (*community.Communities, error) {
	// Where only a weaker test has passed, the start knows little, and the block model does better alone.
	alone := q.shape == shapePassing && q.model == nil && q.mayBeIndependent()
	shortest, err := start.Shortened(ctx, q.seed, func(sofar story.Story) bool { return alone && sofar.Even() && sofar.Diffuse() })
	if err != nil {
		return nil, err
	}
	if shortest.Diffuse() {
		if alone {
			q.model, err = q.fitModel(ctx, nil)
		} else if q.model == nil {
			q.model, err = q.fitModel(ctx, shortest.LabelAt)
		}
		if err != nil {
			return nil, err
		}
		if q.model != nil {
			return q.fromModel(ctx)
		}
	}
	// Groups may predict well although they are too sparse to pay for every node's label.
	if q.method = "story"; shortest.Groups() < 2 {
		q.method, shortest = "static", q.static
	}
	return shortest.Communities(ctx)
}
