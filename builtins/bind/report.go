package bind

import (
	"github.com/theseus-bench/theseus/eval/report"
	"github.com/theseus-bench/theseus/lang"
)

type ReportValue struct {
	lang.Immutable
	Report *report.Report
}

func (r *ReportValue) Type() string   { return "Report" }
func (r *ReportValue) String() string { return "<Report: " + r.Report.String() + ">" }

func (r *ReportValue) WriteTo(_ *lang.Call, out *Output) error {
	if out.Format != "html" && out.Format != "htm" {
		return out.UnknownFormat("a report", "html")
	}
	return out.File(out.Path, r.Report.Write)
}
