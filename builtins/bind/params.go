package bind

import (
	"fmt"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

var (
	OmegaParam      = lang.Param{Name: "omega", Type: lang.NumberFrom(0), Default: 0.5, Doc: "The weight that ties a node to itself at the next step; 0 leaves the steps independent."}
	ResolutionParam = lang.Param{Name: "resolution", Type: lang.Positive, Default: 1, KeywordOnly: true, Doc: "The resolution of modularity; higher values give smaller communities."}
	ObjectiveParam  = lang.Param{
		Name: "objective", Type: lang.OneOf("modularity", "cpm"), Default: "modularity", KeywordOnly: true,
		Doc: "Modularity follows the graph's kind: directed, signed or two-mode. " +
			"With cpm, the constant Potts model, the resolution is the density that a community must exceed.",
	}
	AcrossGapsParam = lang.Param{
		Name: "across_gaps", Type: lang.Bool, Default: false, KeywordOnly: true,
		Doc: "Ties a node to its next appearance, however many steps later. " +
			"Use it when nodes are often absent, as in a stream with short windows.",
	}
	ReseedParam    = lang.Param{Name: "reseed", Type: lang.Bool, Default: false, KeywordOnly: true, Doc: "Gives each step a random stream of its own. Otherwise all start from the same seed, as in tnetwork, and equal steps cannot differ by chance alone."}
	ThresholdParam = lang.Param{Name: "threshold", Type: lang.Share, Default: 0.3, KeywordOnly: true, Doc: "The Jaccard similarity that two communities must exceed to be matched."}
)

var DurationType = lang.Type{Name: `seconds above 0, or a duration such as "5m"`, Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
	duration, _ := time.ParseDuration(lang.Str(v))
	if seconds, ok := starlark.AsFloat(v); ok && seconds > 0 {
		duration = max(time.Duration(min(seconds, 1e9)*float64(time.Second)), 1)
	}
	if duration <= 0 {
		return nil, lang.ErrType
	}
	return duration, nil
}}

// KindParams choose the kind of graph, on reading and on Graph(steps).
var KindParams = KeywordOnly(
	lang.Param{Name: "directed", Type: lang.Bool, Doc: "True keeps u→v and v→u apart. Otherwise they add up to one undirected edge."},
	lang.Param{
		Name: "negative", Type: lang.OneOf("keep", "drop"),
		Doc: "What becomes of edges of negative weight. Keeping them makes a signed graph. Otherwise such a weight is an error.",
	},
	lang.Param{
		Name: "two_mode", Type: lang.Bool,
		Doc: "True makes the sources and the targets two kinds of node, such as authors and papers. " +
			`If the two share a name, the name of each target starts with "` + graph.TargetPrefix + `".`,
	},
)

// OptionalBool returns an argument that may be True, False or None.
func OptionalBool(c *lang.Call, name string) *bool {
	if !c.Has(name) {
		return nil
	}
	return new(c.Bool(name))
}

// KeywordOnly returns parameters that are passed by name, and are None unless they have a default.
func KeywordOnly(params ...lang.Param) []lang.Param {
	for i := range params {
		params[i].KeywordOnly = true
		if params[i].Default == nil {
			params[i].Default = lang.None
		}
	}
	return params
}

// ZoneType takes the name of a time zone, and suggests one for a name that is misspelled.
var ZoneType = lang.Type{Name: `a zone such as "Europe/Paris" or "+05:30"`, Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	converted, err := lang.Text.Convert(c, v)
	if err != nil {
		return nil, err
	}
	name := converted.(string)
	_, err = stream.Zone(name)
	if err == nil || strings.Contains(err.Error(), "did you mean") {
		return name, err
	}
	// Short names such as CEST are near to many others by chance.
	if hint := lang.DidYouMean(name, stream.ZoneNames()); hint != "" && strings.Contains(name, "/") {
		return nil, fmt.Errorf("unknown time zone %q%s", name, hint)
	}
	return nil, err
}}

var (
	HigherIsBetterParam = lang.Param{
		Name: "higher_is_better", Type: lang.Bool, Default: true, KeywordOnly: true,
		Doc: "False makes the lowest score the best, as for a time or an error.",
	}
	SettingParam = lang.Param{
		Name: "setting", Type: lang.Text, Default: lang.None, KeywordOnly: true,
		Doc: `Which rows count if the table has a setting column: "tuned", which is the default, or "default". ` +
			"A method that was not tuned keeps its default rows.",
	}
	BetweenZeroAndOne = lang.NumberWhere("a number between 0 and 1", func(x float64) bool { return x > 0 && x < 1 })
)
