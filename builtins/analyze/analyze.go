// Package analyze declares the builtin analyze, and the Analysis that it returns.
package analyze

import (
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/read"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/analysis"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// drawnSeeds keeps a seed that was not given short enough to print in a paper.
const drawnSeeds = 1_000_000

const example = "graph, truth = generate.dsbm(n=60, steps=4, k=2, epsilon=0.1, seed=1)\n" +
	"result = analyze(graph, seed=1)\n"

func init() {
	own := bind.KeywordOnly(
		lang.Param{Name: "method", Type: methodType, Doc: "Finds the groups in place of detect.auto, which still grades the evidence."},
		lang.Param{Name: "truth", Type: lang.Any, Doc: "Known communities to draw and to score against: Communities, or a path."},
		lang.Param{
			Name: "refits", Type: lang.IntIn(1, 1000), Default: lang.None,
			Doc: "How often the method runs again on part of the data, to see what recurs. If None, from 20 for small data to 0 for the largest.",
		},
		lang.Param{Name: "verbose", Type: lang.Bool, Default: false, Doc: "Prints each answer as soon as it is found."},
	)
	bind.Registry.Add(lang.Builtin{
		Name: "analyze", Source: "Theseus; docs/analyse.md", Example: example + `print(result.answers["evidence"][0])`,
		Doc: "Does what the command theseus analyze does, and returns an Analysis. It chooses a window if none is given, " +
			"finds groups, tests whether they predict hidden links, and tells what recurs in refits on part of the data. It writes no file.",
		Params: slices.Concat(
			[]lang.Param{{Name: "source", Type: sourceType, Doc: "The network."}}, own, read.CutParams,
			[]lang.Param{lang.SeedParam, {
				Name: "**arguments", Type: lang.Any,
				Doc: "Those of read_stream and of the method. Put truth_ before one for reading the truth, " +
					"and method_ before one of the method whose name is taken, as in method_seed.",
			}},
		),
		Run: analyze,
	})
}

var sourceType = lang.Type{
	Name: "a path, a Table, a Stream or a Graph",
	Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
		if !slices.Contains([]string{"string", "File", "Table", "Stream", "Graph"}, v.Type()) {
			return nil, lang.ErrType
		}
		return v, nil
	},
}

func analyze(c *lang.Call) (starlark.Value, error) {
	r, err := newRequest(c)
	if err != nil {
		return nil, err
	}
	result := &analysisValue{stream: starlark.None}
	if err := r.run(result); err != nil {
		return nil, err
	}
	shown, err := r.score(result)
	if err != nil {
		return nil, err
	}
	ctx := c.Context()
	result.version = bind.HostOf(c.Task).Version
	err = work.Each(ctx, 2, func(i int) (err error) {
		if i == 0 {
			result.report, err = result.Report(ctx, shown)
		} else {
			result.figures, err = result.Figures(ctx, shown)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, note := range result.figures.Lead.Notes() {
		c.Note("picture: %s", note)
	}
	for i, note := range result.report.Notes() {
		if slices.Index(result.report.Notes(), note) == i { // each level may have the same
			c.Note("report: %s", note)
		}
	}
	return result, nil
}

func (r *request) options() analysis.Options {
	c := r.call
	o := analysis.Options{
		Seed: c.Seed(), Refits: c.Int("refits"), Version: bind.HostOf(c.Task).Version,
		Steps: stream.Options{
			Window: c.Text("window"), Step: c.Text("step"), Origin: c.Text("origin"),
			KeepEmpty: c.Bool("keep_empty"), Cumulative: c.Bool("cumulative"),
			Note: bind.Noter(c),
		},
		Answered: func(answer analysis.Answer) { r.print(answer) },
	}
	if !c.Has("seed") {
		o.Seed %= drawnSeeds
	}
	o.Name, _ = starlark.AsString(c.Value("source"))
	if file, isFile := c.Value("source").(*bind.FileValue); isFile {
		o.Name = file.Name
	}
	return r.withDetectors(o)
}

// run reads the source if it has to, and fills in the result's stream, graph and findings.
func (r *request) run(result *analysisValue) (err error) {
	c, o := r.call, r.options()
	source := c.Value("source")
	if g, isGraph := source.(*bind.GraphValue); isGraph {
		o.Accounts, result.graph = g.Notes, g
		result.Analysis, err = analysis.OfGraph(c.Context(), g.Graph, o)
		return err
	}
	if source.Type() != "Stream" {
		if source, err = c.Apply(withKeywords(c.Predeclared("read_stream"), r.forReader), source); err != nil {
			return err
		}
	}
	var s *stream.Stream
	var cut bind.ReadingNotes
	s, o.Accounts = read.StreamOf(source)
	o.Steps.Account = cut.Keep
	if result.Analysis, err = analysis.OfStream(c.Context(), s, o); err != nil {
		return err
	}
	result.stream = source
	result.graph, err = cut.GraphResult(result.Graph, nil)
	return err
}

// score reads the truth, and calls evaluate if there is a truth or a chosen method.
func (r *request) score(result *analysisValue) (shown analysis.ShowOptions, err error) {
	c, truth := r.call, starlark.Value(starlark.None)
	if c.Has("truth") {
		if truth, err = r.truth(result.graph); err != nil {
			return shown, err
		}
		if shown.Truth, err = communitiesOf(c, "truth", bind.CommunitiesType, truth); err != nil {
			return shown, err
		}
	} else if !c.Has("method") {
		return shown, nil
	}
	scores, err := c.Apply(c.Predeclared("evaluate"), result.graph, truth, bind.NewCommunities(result.Found))
	if err != nil {
		return shown, err
	}
	rows, err := bind.RowsOf(starlark.Tuple{scores})
	if err != nil {
		return shown, err
	}
	row := slices.Insert(rows[0], 0, table.Field{Name: "method", Value: r.methodName})
	if shown.Scores, err = table.New([]table.Row{row}); err == nil {
		r.print(shown.Scores)
	}
	return shown, err
}

func (r *request) truth(graph starlark.Value) (starlark.Value, error) {
	c := r.call
	path, isPath := c.Value("truth").(starlark.String)
	if !isPath {
		return c.Value("truth"), nil
	}
	r.print("Reading the known communities. Arguments about their file start with truth_, as truth_columns does.")
	keywords := append(r.forTruth, starlark.Tuple{starlark.String("graph"), graph})
	truth, err := c.Apply(withKeywords(c.Predeclared("read_communities"), keywords), path)
	if question, asks := errors.AsType[*reading.Question](err); asks {
		return nil, aboutTruth(question)
	}
	return truth, err
}

// aboutTruth gives the arguments in a question of read_communities the names that they have here.
func aboutTruth(question *reading.Question) error {
	rename := func(arguments []reading.Argument) {
		for i := range arguments {
			arguments[i].Name = "truth_" + arguments[i].Name
		}
	}
	rename(question.Given)
	for _, answer := range question.Answers {
		rename(answer.Arguments)
	}
	return question
}

func (r *request) print(paragraph any) {
	if r.call.Bool("verbose") {
		_, _ = fmt.Fprintf(r.call.Output(), "\n%s\n", paragraph) // as print, it goes on if nobody reads
	}
}
