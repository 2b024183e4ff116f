package format

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// dateLike matches what was meant as a date or a time of day. If it cannot be read as
// one it is an error, and not the name of a step.
var dateLike = regexp.MustCompile(`\d[-/.]\w+[-/.]\d|\d:\d\d|\d\d? \pL+\.? \d{4}`)

// namesSteps reports whether a column of times, which could not be read as numbers
// or as dates, holds names of steps.
func (r *rows) namesSteps(column *cells.Column) bool {
	at := r.roles.Of(schema.Time, schema.Step)
	if at < 0 || r.roles.Has(schema.End, schema.Duration) || column != &r.table.Columns[at] {
		return false
	}
	// One word among numbers is more likely a mistake, unless the header announces names.
	mayMix := r.table.Header != nil && schema.NamesSteps(r.table.Header[at])
	seen := map[string]bool{}
	for row := range column.Codes {
		cell := column.Text(row)
		if seen[cell] {
			continue
		}
		seen[cell] = true
		if dateLike.MatchString(cell) || !mayMix && (cells.IsNumber(cell) || cells.IsDate(cell)) {
			return false
		}
	}
	return true
}

// readStepNames gives each row the number of its step's name, in order of first
// appearance over all files.
func (r *rows) readStepNames(column *cells.Column) *cells.Error {
	if r.stepNumbers == nil {
		r.stepNumbers = map[string]int{}
	}
	r.out.Start = make([]float64, len(column.Codes))
	for row := range column.Codes {
		name := column.Text(row)
		number, known := r.stepNumbers[name]
		if !known && (name == "" || cells.MeansMissing(name)) {
			return cells.Errorf(row, "the row has no time")
		}
		if !known {
			number = len(r.stepNumbers)
			r.stepNumbers[name] = number
		}
		r.out.Start[row] = float64(number)
	}
	r.traits.NamedInRows, r.traits.Numbering = true, records.TimesFirst
	return nil
}

// orderSteps renumbers the steps that rows have named, once all names are known.
func (c *collection) orderSteps() {
	if c.stepNumbers == nil {
		return
	}
	names := make([]string, len(c.stepNumbers))
	for name, number := range c.stepNumbers {
		names[number] = name
	}
	position := make([]float64, len(names))
	c.first.StepNames, c.stepNumbers = nil, nil
	for at, number := range records.OrderSteps(names) {
		position[number], c.first.StepNames = float64(at), append(c.first.StepNames, names[number])
	}
	for _, part := range c.parts {
		for i, number := range part.Start {
			part.Start[i] = position[int(number)]
		}
	}
	c.Remark("the steps are named, in the order %s", listSome(c.first.StepNames))
}

// listSome quotes the first few names of a list.
func listSome(names []string) string {
	const shown = 6
	var quoted []string
	for _, name := range names[:min(len(names), shown)] {
		quoted = append(quoted, text.Excerpt(name))
	}
	if len(names) > shown {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// matchLabels replaces each time by the number of the graph's step that has it for a
// label, if that is how the file refers to steps.
func (c *collection) matchLabels(all *records.Records) (matched bool, err error) {
	named, times := c.first.StepNames != nil, c.Graph.Times()
	if all.End != nil && !named || c.first.Dated || !named && (c.first.Numbering != records.TimesFirst || !c.first.Timed) {
		return false, nil
	}
	labels, stepOf := make([]string, times.Len()), map[string]int{}
	for t := range labels {
		labels[t] = times.Label(t)
		stepOf[labels[t]] = t
	}
	if !named && labelsAreTimes(times, labels) {
		return false, nil
	}
	steps := map[float64]float64{}
	for _, time := range all.Start {
		if _, known := steps[time]; known {
			continue
		}
		label := c.first.StepName(time)
		t, found := stepOf[label]
		switch {
		case found:
			steps[time] = float64(t)
		case c.first.NamedInRows || named && !labelsAreTimes(times, labels):
			return false, fmt.Errorf("the graph has no step %s; its steps are %s", text.Excerpt(label), listSome(labels))
		default:
			return false, nil
		}
	}
	if all.End != nil { // a run of named steps need not be a run in the graph
		return false, nil
	}
	for i, time := range all.Start {
		all.Start[i] = steps[time]
	}
	return true, nil
}

// labelsAreTimes reports whether the labels say nothing that the times do not.
func labelsAreTimes(times graph.Times, labels []string) bool {
	for t, label := range labels {
		if label != records.FormatNumber(times.Span(t).Start) {
			return false
		}
	}
	return true
}
