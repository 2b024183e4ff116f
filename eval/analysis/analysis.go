// Package analysis studies a network that has no known communities. It chooses a window,
// runs a detector, tests the result, and says which groups there are and how they change.
//
// Each stage leaves its findings as values in an Analysis. The files named words*.go turn
// those into sentences, and nothing reads a sentence back.
package analysis

import (
	"context"
	"errors"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/internal/nodenames"
)

// A Detector finds the communities of a graph.
type Detector = func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error)

// Options are the choices of an analysis. Only Auto is required.
type Options struct {
	// Auto runs dynamic.Auto, which this package may not import. The verdict is always its own.
	// Several calls may run at once.
	Auto Detector
	// Refit, if not nil, takes the place of Auto on parts of the data.
	Refit Detector
	// Levels and Roles, if not nil, run dynamic.Levels and dynamic.Roles.
	Levels func(ctx context.Context, g *graph.Graph, start *community.Communities, seed uint64) ([]*community.Communities, error)
	Roles  Detector
	// Method, if not nil, finds the groups in place of Auto. It gets one call at a time.
	Method Detector
	// MethodName and MethodArguments, such as "omega=0.5", are what the answers call the method.
	MethodName, MethodArguments string
	// MethodWorks are the works that Methods cites for it, such as "Mucha et al. (2010)".
	MethodWorks []string
	Seed        uint64
	// Refits is how often the method runs again on part of the data. If 0, the size of the data decides.
	Refits int

	// Steps say how a stream is cut. The window is chosen from the data if it is "auto",
	// or if neither it nor Step is given and the stream has more than a few times.
	Steps stream.Options
	// Accounts are what the reader said when it made the stream or the graph.
	Accounts []reading.Account
	// Name, such as a path, stands for the data in the report's title and in errors.
	Name string
	// Version names this build of Theseus in Methods.
	Version string
	// Answered, if not nil, receives each answer as soon as it is known.
	Answered func(Answer)
}

// An Analysis holds what was found. Its fields are for reading only.
type Analysis struct {
	Graph *graph.Graph
	// Steps are the options that cut the stream into Graph, with the window that was chosen.
	Steps stream.Options
	// Found has the stability of each membership as its confidence, if there were refits.
	Found   *community.Communities
	Verdict Verdict

	// These are empty unless the groups passed the test. Groups come by falling presence,
	// which is their size times their steps, and a ShortName may be that of central members.
	// Changes are those of groups that recur in the refits, and then those of attendance.
	Groups  []describe.Community
	Changes []describe.Episode
	Nodes   []describe.Node
	// Scenario is the history of the groups as a script, as describe.Scenario writes it.
	Scenario string

	// Answers put the findings in words, in the order in which they were found.
	Answers []Answer

	options      Options
	input        *input // nil if the analysis began with a graph
	accounts     []reading.Account
	activity     traffic
	title        func(node int32) string // what to call a node of the graph
	found, roles partition
	otherLevels  []partition // those beside Found, coarsest first
	refits       [][]stir    // the events of each
	history      history
	movers       []describe.Node
	agreements   []agreement
}

// OfStream cuts a stream into steps, and analyses that graph.
func OfStream(ctx context.Context, s *stream.Stream, o Options) (*Analysis, error) {
	a := &Analysis{options: o, accounts: slices.Clone(o.Accounts)}
	if err := a.read(stage(ctx, "cutting time into steps"), s); err != nil {
		return nil, err
	}
	return a.run(ctx)
}

// OfGraph analyses a graph in the steps that it has.
func OfGraph(ctx context.Context, g *graph.Graph, o Options) (*Analysis, error) {
	if len(g.Nodes()) == 0 {
		return nil, errors.New("the graph has no nodes")
	}
	return (&Analysis{Graph: g, options: o, accounts: o.Accounts}).run(ctx)
}

func (a *Analysis) run(ctx context.Context) (_ *Analysis, err error) {
	if a.options.Auto == nil {
		return nil, errors.New("an analysis needs Options.Auto")
	}
	if a.activity, err = trafficOf(ctx, a.Graph); err != nil {
		return nil, err
	}
	a.title = nodenames.Of(a.Graph.Names(), a.Graph.Attributes())
	a.tell(a.readAnswer(), a.windowAnswer())

	refits, err := a.detectAndTest(ctx)
	if err != nil {
		return nil, err
	}
	if a.Verdict.supportsGroups() {
		if err := a.describeGroups(stage(ctx, "describing"), refits); err != nil {
			return nil, err
		}
	}
	a.tell(a.evidenceAnswer())
	if len(a.Groups) > 0 {
		a.tell(a.groupsAnswer(), a.changesAnswer(), a.nodesAnswer(), a.confidenceAnswer())
	}
	return a, nil
}

func (a *Analysis) tell(answers ...Answer) {
	for _, answer := range answers {
		a.Answers = append(a.Answers, answer)
		if a.options.Answered != nil {
			a.options.Answered(answer)
		}
	}
}

// together runs stages that do not depend on each other, on as many cores as are free.
func together(ctx context.Context, stages ...func() error) error {
	return work.Each(ctx, len(stages), func(i int) error { return stages[i]() })
}

// stage puts its name before the progress of the tasks under the context that it returns.
func stage(ctx context.Context, name string) context.Context {
	return work.WithProgress(ctx, func(task string, done, total int) {
		_ = work.Progress(ctx, name+": "+task, done, total) // the task itself polls for cancellation
	})
}
