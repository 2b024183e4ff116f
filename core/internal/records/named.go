package records

import (
	"math"

	"github.com/theseus-bench/theseus/core/graph"
)

// labelsOf names each span after the first named step in it. It returns nil if
// the steps have no names.
func (t *Timing) labelsOf(spans []graph.Span) []string {
	if t.StepNames == nil {
		return nil
	}
	labels := make([]string, len(spans))
	for i, span := range spans {
		labels[i] = t.stepName(math.Ceil(span.Start))
	}
	return labels
}

func (t *Timing) stepName(time float64) string {
	if time < 0 || time >= float64(len(t.StepNames)) {
		return FormatNumber(time)
	}
	return t.StepNames[int(time)]
}
