package format

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// declareKind reads what kindText wrote.
func (f *findings) declareKind(words string) error {
	for word := range strings.FieldsSeq(words) {
		kinds := []graph.Kind{graph.Plain, graph.Directed, graph.Signed, graph.TwoMode}
		at := slices.IndexFunc(kinds, func(kind graph.Kind) bool { return kind.String() == word })
		if at < 0 {
			return fmt.Errorf("the kind of graph is %s, want directed, signed or two-mode", text.Excerpt(words))
		}
		f.declared.Kind |= kinds[at]
	}
	return nil
}

// declaredTime reads what timeText wrote. A date also sets the clock, to its own offset.
func (f *findings) declaredTime(cell string) (float64, error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02 15:04:05Z07:00"} { // pandas saves the second
		date, err := time.Parse(layout, cell)
		if err != nil {
			continue
		}
		if f.declared.Clock.Unit == 0 {
			f.declared.Clock.Unit = 1
			if _, offset := date.Zone(); offset != 0 {
				f.declared.Clock.Zone = time.FixedZone(date.Format("-07:00"), offset)
			}
		}
		return float64(date.Unix()) + float64(date.Nanosecond())/1e9, nil
	}
	number, err := strconv.ParseFloat(cell, 64)
	if err != nil || !checkWeight(number) {
		return 0, fmt.Errorf("the time is %s, want a number or a date such as 2020-03-13T09:00:00Z", text.Excerpt(cell))
	}
	return number, nil
}

// declareSteps notes the start and the label of the first step, and the end of the last.
func (f *findings) declareSteps(first, last int, texts stepTexts) error {
	start, err := f.declaredTime(texts[0])
	if err != nil {
		return err
	}
	end, err := f.declaredTime(texts[1])
	if err != nil {
		return err
	}
	if f.declared.Steps == nil {
		f.declared.Steps, f.declaredEnds = map[int]records.DeclaredStep{}, map[int]float64{}
	}
	f.declared.Steps[first] = records.DeclaredStep{Span: graph.Span{Start: start, End: start}, Label: texts[2]}
	f.declaredEnds[last] = end
	return nil
}

// declaration returns what the files declared.
func (c *collection) declaration() records.Declaration {
	if c.declared.Kind != graph.Plain && !c.forCommunities {
		c.Remark("the file says that its graph is %s", c.declared.Kind)
	}
	for number, step := range c.declared.Steps {
		if end, found := c.declaredEnds[number]; found {
			step.End = end
			c.declared.Steps[number] = step
		}
	}
	return c.declared
}

// ourLayout reports whether a table has the header of our CSV with a row for each step, or for each run of steps.
func ourLayout(t *delimited.Table) (inSteps, inRuns bool) {
	begins := func(names ...string) bool {
		return len(t.Header) >= len(names) && slices.Equal(t.Header[:len(names)], names)
	}
	return begins("step", "source", "target") || begins("step", "node", "community"),
		begins("source", "target", "start", "end") || begins("node", "community", "start", "end")
}

// takeDeclared takes the columns of kind and of real times off a table in one of our
// layouts. They stay if the caller gives the columns roles.
func (in *input) takeDeclared(t *delimited.Table) error {
	inSteps, inRuns := ourLayout(t)
	if !inSteps && !inRuns || in.Columns != nil {
		return nil
	}
	for _, name := range in.ColumnNames {
		if name == kindColumn || slices.Contains(timeColumns, name) {
			return nil
		}
	}
	width := len(t.Header)
	if slices.Equal(t.Header[width-len(timeColumns):], timeColumns) {
		width -= len(timeColumns)
		first, end := &t.Columns[0], &t.Columns[0]
		if inRuns {
			first, end = &t.Columns[2], &t.Columns[3]
		}
		if fault := in.readDeclaredTimes(first, end, t.Columns[width:]); fault != nil {
			return t.Locate(fault)
		}
	}
	if t.Header[width-1] == kindColumn {
		width--
		source := slices.Index(t.Header, "source")
		for row := 0; row < t.Rows && source >= 0; row++ {
			if row == 0 || t.Columns[width].Codes[row] != t.Columns[width].Codes[row-1] {
				if err := in.declareKind(t.Columns[width].Text(row)); err != nil {
					return t.Locate(cells.Errorf(row, "%v", err))
				}
			}
			if t.Columns[source].Blank(row) && !t.Columns[source+1].Blank(row) {
				in.declared.Targets = append(in.declared.Targets, t.Columns[source+1].Text(row))
			}
		}
	}
	t.Header, t.Columns = t.Header[:width], t.Columns[:width]
	return nil
}

// readDeclaredTimes reads timeColumns. In the layout of steps, first and end are one column.
func (f *findings) readDeclaredTimes(first, end *cells.Column, times []cells.Column) *cells.Error {
	seen := map[[2]int32]bool{}
	for row := range first.Codes {
		steps := [2]int32{first.Codes[row], end.Codes[row]}
		if seen[steps] {
			continue
		}
		seen[steps] = true
		from, err := strconv.Atoi(first.Text(row))
		last, endErr := strconv.Atoi(end.Text(row))
		if err != nil || endErr != nil {
			return cells.Errorf(row, "the row's steps are not whole numbers")
		}
		if end != first {
			last--
		}
		if err := f.declareSteps(from, last,
			stepTexts{times[0].Text(row), times[1].Text(row), times[2].Text(row)}); err != nil {
			return cells.Errorf(row, "%v", err)
		}
	}
	return nil
}

// declarationWithin is how far into a file its xmlDeclaration may start.
const declarationWithin = 256

// takeDeclared reads the xmlDeclaration of a file of ours, if it has one.
func (d *document) takeDeclared() error {
	data := d.file.Data
	at := bytes.Index(data[:min(len(data), declarationWithin)], []byte(declarationStart))
	if at < 0 {
		return nil
	}
	var declared xmlDeclaration
	body, _, _ := bytes.Cut(data[at+len(declarationStart):], []byte(declarationEnd))
	err := json.Unmarshal(body, &declared)
	switch {
	case declared.Version > declarationVersion:
		return d.file.Errorf(at, "a newer version of Theseus wrote this file")
	case err != nil || len(declared.First) != len(declared.Steps) || len(declared.Last) != len(declared.Steps):
		return d.file.Errorf(at, "the line <?theseus …?> is damaged; without it the file reads as any other")
	}
	if err := d.declareKind(declared.Kind); err != nil {
		return d.file.Errorf(at, "%w", err)
	}
	// No attribute, whatever its title, may be taken for the name or the community.
	if _, asked := d.asked[schema.Node]; !asked {
		d.asked[schema.Node] = "id"
	}
	if _, asked := d.asked[schema.Community]; !asked && declared.Communities {
		d.asked[schema.Community] = "community"
	}
	if d.declared.Kind.Has(graph.TwoMode) && !d.forCommunities {
		d.takeSides()
	}
	if declared.Steps == nil || !d.numberSpells(declared) {
		return nil
	}
	for t, texts := range declared.Steps {
		if err := d.declareSteps(t, t, texts); err != nil {
			return d.file.Errorf(at, "%w", err)
		}
	}
	return nil
}

// takeSides takes sideAttribute off the nodes.
func (d *document) takeSides() {
	for i := range d.Nodes {
		node := &d.Nodes[i]
		node.Values = slices.DeleteFunc(node.Values, func(v markup.Value) bool {
			if v.Name == sideAttribute && v.Text == "1" {
				d.declared.Targets = append(d.declared.Targets, node.ID)
			}
			return v.Name == sideAttribute
		})
	}
	d.NodeAttributes = slices.DeleteFunc(d.NodeAttributes, func(name string) bool { return name == sideAttribute })
}

// numberSpells turns real times back into the numbers of steps. It leaves them all,
// and reports false, if the file has been given a time that is not a step's.
func (d *document) numberSpells(declared xmlDeclaration) bool {
	first, last := map[string]string{}, map[string]string{}
	for t := range declared.Steps {
		first[declared.First[t]], last[declared.Last[t]] = strconv.Itoa(t), strconv.Itoa(t)
	}
	spells := []*markup.Spell{&d.Life}
	for _, elements := range [][]markup.Element{d.Nodes, d.Edges} {
		for _, e := range elements {
			for i := range e.Spells {
				spells = append(spells, &e.Spells[i])
			}
			for i := range e.Values {
				spells = append(spells, &e.Values[i].Spell)
			}
		}
	}
	undeclared := func(s *markup.Spell) bool { return s.Bounded() && (first[s.Start] == "" || last[s.End] == "") }
	if slices.ContainsFunc(spells, undeclared) {
		return false
	}
	for _, s := range spells {
		s.Start, s.End = first[s.Start], last[s.End]
	}
	return true
}
