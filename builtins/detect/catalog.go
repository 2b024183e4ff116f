package detect

import (
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A gridAxis is a parameter of a detector, and the values that tuning tries for it.
// The axes of one detector make at most eight combinations, so that no method wins
// a comparison by having more tries.
type gridAxis struct {
	param  string
	values []any
}

// everyKind is the kinds of a detector that takes any graph.
const everyKind = graph.Directed | graph.Signed | graph.TwoMode

var (
	// resolutionGrid is for a method whose only setting of note is the resolution.
	resolutionGrid = []gridAxis{{"resolution", []any{0.5, 0.75, 1.0, 1.5, 2.0, 3.0}}}
	// shortResolutionAxis leaves room in a grid for a second parameter.
	shortResolutionAxis = gridAxis{"resolution", []any{1.0, 1.5}}
	thresholdGrid       = []gridAxis{{"threshold", []any{0.1, 0.2, 0.3, 0.4, 0.5}}}
)

// catalogue holds every detector that needs only a graph and gives lasting labels.
// detector.declare adds to it. The two here are declared with the tracking methods,
// and are described as they are with MOSES, their default static method.
var catalogue = []detector{
	{name: "greene", source: bind.TrackingPaper + ", section 3", overlap: true, online: true, grid: thresholdGrid},
	{name: "aggregated", source: bind.TrackingPaper + ", section 4.3", overlap: true, online: true, grid: thresholdGrid},
}

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "detect.catalog", Source: bind.Ours,
		Doc: "Returns a Table of the dynamic detectors, each as it is with its default arguments: name, " +
			"overlap (a node may be in several communities, or in none), online (a step's answer uses no later step), " +
			"whether it takes directed, signed and two_mode graphs, grid and source. " +
			`dict(row["grid"]) is a grid for sweep, of at most eight settings on which to tune the detector. ` +
			"detect.consensus and other detectors that need a second argument are not listed.",
		Example: bind.ExampleBenchmark + `print(detect.catalog().where(online=True)["name"])` + "\n" +
			`row = detect.catalog().where(name="smoothed_graph")[0]` + "\n\n" +
			"def trial(**setting):\n" +
			`    return {"lami": score.lami(truth, getattr(detect, row["name"])(graph, **setting))}` + "\n\n" +
			`print(sweep(trial, dict(row["grid"])))`,
		Run: func(*lang.Call) (starlark.Value, error) { return bind.TableResult(catalogueTable()) },
	})
}

// catalogueTable has a row for each detector, in order of name.
func catalogueTable() (*table.Table, error) {
	byName := func(a, b detector) int { return strings.Compare(a.name, b.name) }
	var rows []table.Row
	for _, d := range slices.SortedFunc(slices.Values(catalogue), byName) {
		rows = append(rows, table.Row{
			{Name: "name", Value: d.name},
			{Name: "overlap", Value: d.overlap},
			{Name: "online", Value: d.online},
			{Name: "directed", Value: d.kinds.Has(graph.Directed)},
			{Name: "signed", Value: d.kinds.Has(graph.Signed)},
			{Name: "two_mode", Value: d.kinds.Has(graph.TwoMode)},
			{Name: "grid", Value: gridCell(d.grid)},
			{Name: "source", Value: d.source},
		})
	}
	return table.New(rows)
}

// gridCell writes a grid as pairs of a parameter and its values, since a cell cannot
// hold a dict.
func gridCell(axes []gridAxis) []any {
	pairs := make([]any, len(axes))
	for i, axis := range axes {
		values := slices.Clone(axis.values)
		for j, value := range values {
			if whole, ok := value.(int); ok {
				values[j] = int64(whole) // the only type of integer in a table
			}
		}
		pairs[i] = []any{axis.param, values}
	}
	return pairs
}

// Catalogued lists the names of the catalogue's detectors.
func Catalogued() []string {
	names := make([]string, len(catalogue))
	for i, d := range catalogue {
		names[i] = d.name
	}
	return names
}

// An Entry is what a comparison needs to know of a detector of the catalogue.
type Entry struct {
	Name string
	Grid []any // as in detect.catalog(): pairs of a parameter and its values
}

// Find looks a detector up by its full name or alias, such as detect.gma, or returns nil.
func Find(name string) *Entry {
	for _, d := range catalogue {
		if name == "detect."+d.name || name == "detect."+d.alias {
			return &Entry{Name: d.name, Grid: gridCell(d.grid)}
		}
	}
	return nil
}
