package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/compare"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

type PaperValue struct {
	lang.Immutable
	paper *table.Paper
}

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "Table.paper", Source: bind.Ours,
		Doc: "Returns a table for an article, with the mean ± half its confidence interval in each cell and the best in " +
			"bold. It prints as Markdown, and write takes it as .md or as .tex, which needs the package booktabs.",
		Example: bind.ExampleTable + `print(t.paper("mu", "method", "ami", digits=2))`,
		Params: []lang.Param{
			{Name: "rows", Aliases: []string{"index"}, Type: lang.Texts, Doc: "The columns whose values make the rows."},
			{
				Name: "columns", Type: lang.Text, Default: lang.None,
				Doc: "The column whose values make the columns. Without it, each of values makes a column.",
			},
			{Name: "values", Aliases: []string{"value"}, Type: lang.Texts, Default: lang.None, Doc: "The columns to average."},
			{Name: "digits", Type: lang.IntIn(0, 15), Default: 3, KeywordOnly: true, Doc: "The number of decimals."},
			{
				Name: "best", Type: lang.OneOf("auto", "row", "column", "none"), Default: "auto", KeywordOnly: true,
				Doc: `Where to look for the best. "auto" is each column if the rows are methods or columns= is not given, ` +
					"and otherwise each row.",
			},
			{
				Name: "higher_is_better", Type: lang.OneOrListOf[bool]("True, False or a list of those", lang.Bool),
				Default: true, KeywordOnly: true, Doc: "False makes the lowest mean the best. A list has an item for each of values.",
			},
			{
				Name: "level", Default: 0.95, KeywordOnly: true, Doc: "The confidence of Student's intervals; 0 shows none.",
				Type: lang.NumberWhere("a number from 0 to below 1", func(x float64) bool { return x >= 0 && x < 1 }),
			},
			bind.SettingParam,
		},
		Run: bind.Method(paperTable),
	})
}

func paperTable(c *lang.Call, t *bind.TableValue) (starlark.Value, error) {
	o := table.PaperOptions{
		Rows: lang.Arg[[]string](c, "rows"), Across: c.Text("columns"), Values: lang.Arg[[]string](c, "values"),
		Digits: c.Int("digits"), Level: c.Float("level"),
	}
	if len(o.Values) == 0 {
		return nil, errors.New("values= must name a column to average")
	}
	higher := lang.Arg[[]bool](c, "higher_is_better")
	if len(higher) != 1 && len(higher) != len(o.Values) {
		return nil, fmt.Errorf("higher_is_better has %d items, but values has %d", len(higher), len(o.Values))
	}
	for i, name := range o.Values {
		if !higher[i%len(higher)] {
			o.LowerIsBetter = append(o.LowerIsBetter, name)
		}
	}
	switch best := c.Text("best"); {
	case best == "auto" && (o.Across == "" || slices.Contains(o.Rows, "method")):
		o.Best = "column"
	case best == "auto":
		o.Best = "row"
	case best != "none":
		o.Best = best
	}

	results := t.Table
	showsSettings := o.Across == "setting" || slices.Contains(o.Rows, "setting")
	if c.Has("setting") || !showsSettings && slices.Contains(results.Columns(), "method") {
		var err error
		results, _, err = compare.OfSetting(results, c.Text("setting"), bind.Noter(c))
		if err != nil {
			return nil, bind.WithColumnHint(err)
		}
	}
	paper, err := results.Paper(o)
	if err != nil {
		return nil, bind.WithColumnHint(err)
	}
	return &PaperValue{paper: paper}, nil
}

func (p *PaperValue) WriteTo(_ *lang.Call, out *bind.Output) error {
	var text string
	switch out.Format {
	case "tex", "latex":
		text = p.paper.LaTeX()
	case "md", "markdown":
		text = p.paper.Markdown()
	default:
		return out.UnknownFormat("a table for a paper", "tex", "md")
	}
	return out.File(out.Path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (p *PaperValue) Type() string            { return "PaperTable" }
func (p *PaperValue) String() string          { return strings.TrimSuffix(p.paper.Markdown(), "\n") }
func (p *PaperValue) Truth() starlark.Bool    { return true }
func (p *PaperValue) Fingerprint(w io.Writer) { _, _ = io.WriteString(w, p.paper.Markdown()) }
