package write

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/table"
	"go.starlark.net/starlark"
)

// defaultFormat is the one for standard output, which has no extension to go by.
func defaultFormat(value writable) string {
	switch value.(type) {
	case *bind.FigureValue:
		return "svg"
	case *table.PaperValue:
		return "md"
	case plainText:
		return "txt"
	case *bind.ReportValue:
		return "html"
	case *bind.TimelinesValue:
		return "timeline"
	}
	if v, ok := value.(starlark.Value); ok && v.Type() == "Scenario" {
		return "star"
	}
	return "csv"
}
