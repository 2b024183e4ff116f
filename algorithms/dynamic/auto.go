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
	verdict    *verdict.Verdict
	seed       uint64
	contacts   *story.Contacts
	static     story.Story            // the verdict's groups, which never change
	persistent *community.Communities // if it is the start
	brief      bool                   // whether the groups have shown only from one slice of time to the next
	// modelTried is true once there is no point in fitting the block model.
	modelTried bool
	model      *blockmodel.Model // once it is fitted, if it describes the graph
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
	if q.persistent != nil && !q.verdict.Reading.Weighted {
		return q.improvePersistent(ctx, start)
	}
	return q.whatIsItsStory(ctx, start)
}

// improvePersistent is the third stage where edges last, and their weights tell nothing. A step is then little fresh evidence, and the
// story asks too much of a brief event. So it may add to what persistent has found, but not take away
// from it, nor blur its moments by pooling steps.
func (q *inquiry) improvePersistent(ctx context.Context, start story.Story) (*community.Communities, error) {
	if !q.contacts.PoolsSteps() {
		shortest, err := start.Shortened(ctx, q.seed, nil)
		if err != nil {
			return nil, err
		}
		if shortest.Groups() >= max(start.Named().Groups(), 2) {
			q.method = "story"
			return shortest.Communities(ctx)
		}
	}
	q.method = "persistent"
	return start.Vouch(ctx, q.persistent)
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
	// The block model follows nodes through time, which is no use if they hardly ever come back.
	q.modelTried = v.Blind()
	if v.PairByPair() {
		tests = append(tests, q.byBlockModel, v.SameTime)
	}
	for i, test := range tests {
		result, err := test(ctx)
		if err != nil || result.Real() {
			q.Result, q.shape, q.brief = result, shapePassing, i == 0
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
func (q *inquiry) byBlockModel(ctx context.Context) (verdict.Result, error) {
	if err := q.fitModel(ctx, nil, 0); q.model == nil {
		return verdict.Result{}, err
	}
	return resultOf(q.model), nil
}

func resultOf(model *blockmodel.Model) verdict.Result {
	gain, z := model.Evidence()
	return verdict.Result{Z: z, Contrast: model.Contrast(), Gain: gain}
}

func (q *inquiry) mayBeIndependent() bool {
	return !q.verdict.Record.Lasting() && q.verdict.PairByPair()
}

// fitModel fits the block model, once, and keeps it if it describes the graph and has groups.
func (q *inquiry) fitModel(ctx context.Context, start blockmodel.Start, seed uint64) error {
	if q.modelTried || !q.mayBeIndependent() {
		return nil
	}
	q.modelTried = true
	model, err := blockmodel.Fit(ctx, q.verdict.Record, q.verdict.Reading.Weighted, start, seed)
	if err == nil && model.Independent() && resultOf(model).Real() {
		q.model = model
	}
	return err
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
	if rival == nil && q.brief {
		// Fixed groups are then mere noise, which the search would have to undo.
		return q.contacts.Fixed(make([]int32, q.verdict.Record.Nodes())), err
	}
	if rival == nil {
		return q.static, err
	}
	other, err := q.contacts.Read(ctx, rival)
	if err != nil || q.compete(name, other.Named()) >= least {
		return q.static, err
	}
	if q.model == nil {
		q.persistent = rival
	}
	return other, nil
}

// compete returns a candidate's length, and notes how many nats an edge it saves.
func (q *inquiry) compete(name string, candidate story.Story) float64 {
	length := candidate.Length()
	q.candidates = append(q.candidates, community.Fact{Name: name, Value: -length / float64(max(len(q.verdict.Amounts), 1))})
	return length
}

// whatIsItsStory shortens the story, unless it turns out to have no events and many doubtful labels.
func (q *inquiry) whatIsItsStory(ctx context.Context, start story.Story) (*community.Communities, error) {
	drifts := func(sofar story.Story) bool { return q.mayBeIndependent() && sofar.Drifts() }
	shortest, err := start.Shortened(ctx, q.seed, drifts)
	if err != nil {
		return nil, err
	}
	// Where weights change on lasting edges, persistent's answer can be short and yet lead nowhere.
	if q.persistent != nil {
		other, err := q.static.Shortened(ctx, q.seed, nil)
		if err != nil {
			return nil, err
		}
		if other.Length() < shortest.Length() {
			shortest = other
		}
	}
	if better, err := q.modelIsBetter(ctx, shortest); err != nil {
		return nil, err
	} else if better {
		return q.fromModel(ctx)
	}
	if sharper, rescaled := shortest.Rescaled(); rescaled {
		if shortest, err = sharper.Shortened(ctx, q.seed, nil); err != nil {
			return nil, err
		}
	}
	// Groups may predict well although they are too sparse to pay for every node's label.
	if q.method = "story"; shortest.Groups() < 2 {
		q.method, shortest = "static", q.static
	}
	return shortest.Communities(ctx)
}

// modelIsBetter reports whether the block model should give the labels, and fits it if it may.
func (q *inquiry) modelIsBetter(ctx context.Context, shortest story.Story) (bool, error) {
	if !q.mayBeIndependent() {
		return false, nil
	}
	// Where groups are this blurred, a story can bundle steady drift into an event that never was.
	const blurred = 2
	diffuse, faint := shortest.Diffuse(), shortest.Faint()
	if !diffuse && (!faint || q.Contrast >= blurred) {
		return false, nil
	}
	// A story of groups that pass, or that are very faint, would only lead the model astray.
	guide := blockmodel.Start(shortest.LabelAt)
	if q.shape == shapePassing || faint {
		guide = nil
	}
	err := q.fitModel(ctx, guide, q.seed)
	return q.model != nil && (diffuse || record.Even(q.model.Changes())), err
}
