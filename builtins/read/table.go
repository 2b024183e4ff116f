package read

import (
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	// A table keeps its dates as text, so it takes only these of the readers' arguments.
	taken := []string{"header", "skip", "separator", "comments", "decimal", "encoding", "sheet", "member"}
	params := []lang.Param{{Name: "path", Type: lang.Text, Doc: "The file, which may be packed with gzip, bzip2, zstd or zip."}}
	for _, param := range fileParams {
		if param.Name == "comments" {
			param.Doc = "The characters that start a comment line. A table has none otherwise."
		}
		if slices.Contains(taken, param.Name) {
			params = append(params, param)
		}
	}
	bind.Registry.Add(lang.Builtin{
		Name: "read_table", Source: bind.Ours, Example: bind.ExampleTable + `print(read_table(write(t, "t.csv")) == t)`,
		Doc: "Reads a Table from CSV with a header, a workbook, Parquet, JSON Lines or a JSON array of objects. " +
			"Unquoted numbers, booleans and inf get their types, and an empty cell or NA is None.",
		Params: params,
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.TableResult(table.ReadFile(c.Context(), bind.InputPath(c, "path"), format.Options{
				Header: bind.OptionalBool(c, "header"), Skip: c.Int("skip"), Separator: c.Text("separator"),
				Comments: c.Text("comments"), Decimal: c.Text("decimal"), Encoding: c.Text("encoding"),
				Sheet: c.Text("sheet"), Member: c.Text("member"),
				Note: bind.Noter(c),
			}))
		},
	})
}
