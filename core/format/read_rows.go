package format

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// rows turns the cells of a table, whose roles are known, into records.
type rows struct {
	*input
	table  *delimited.Table
	roles  schema.Roles
	traits *traits
	out    records.Records
}

func (r *rows) column(roles ...schema.Role) *cells.Column {
	if at := r.roles.Of(roles...); at >= 0 {
		return &r.table.Columns[at]
	}
	return nil
}

func (r *rows) style() cells.Style {
	style := r.Options.style()
	style.Semicolons = r.table.Separator == ';'
	return style
}

func (r *rows) records(ctx context.Context) (*records.Records, error) {
	if err := r.reshape(ctx); err != nil {
		return nil, err
	}
	for _, read := range []func() *cells.Error{r.checkLengths, r.readTimes, r.readWeights, r.readPolarities, r.readSigns} {
		if fault := read(); fault != nil {
			return nil, r.table.Locate(fault)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	if r.keepsOthers {
		r.keepOthers()
	}
	if r.traits.gathered {
		return &r.out, r.readGatherings(ctx)
	}
	r.readClasses()
	r.readDirections()
	if err := r.readNames(ctx); err != nil {
		return nil, err
	}
	if r.roles.Has(schema.Spells) || weightsChange(r.column(schema.Weight)) {
		if fault := r.readSpells(); fault != nil {
			return nil, r.table.Locate(fault)
		}
	}
	return &r.out, nil
}

// keepOthers keeps the columns that have no role, under their header or their number.
func (r *rows) keepOthers() {
	var kept []cells.Column
	for i, column := range r.table.Columns {
		if i < len(r.roles) && r.roles[i] != "" {
			continue
		}
		kept, r.out.Others.Names = append(kept, column), append(r.out.Others.Names, columnTitle(r.table.Header, i))
	}
	r.out.Others.Text = func(column, row int) string { return kept[column].Text(row) }
}

// checkLengths refuses rows that stop early. Only the second name and the weight
// of a lone node may be left off, in a table whose header shows that they can be.
func (r *rows) checkLengths() *cells.Error {
	for i, role := range r.roles {
		secondName := role == schema.Community && i > 0 || role == schema.Target && i > 1
		optional := role == "" || role == schema.Weight || role == schema.Members || r.table.Header != nil && secondName
		if optional {
			continue
		}
		if row := slices.Index(r.table.Columns[i].Codes, cells.Missing); row >= 0 {
			return cells.Errorf(row, "the row ends before its %s, in column %d", role, i+1)
		}
	}
	return nil
}

func checkWeight(weight float64) bool { return math.Abs(weight) <= math.MaxFloat64 }

func (r *rows) readWeights() (fault *cells.Error) {
	column := r.column(schema.Weight)
	notOne := func(code int32) bool { return code != 1 }
	if column == nil || weightsChange(column) || !slices.ContainsFunc(column.Codes, notOne) {
		return nil
	}
	r.out.Weight, fault = column.Numbers("weight", r.style())
	if fault != nil && fault.Question == nil {
		return r.askToIgnoreWeights(fault.Row, fault.Cause)
	} else if fault != nil {
		return fault
	}
	ends := r.roles.All(schema.Source, schema.Target, schema.Members)
	for row, weight := range r.out.Weight {
		switch {
		case checkWeight(weight):
			if weight < 0 && r.ifNegative == nil {
				r.noteNegative("the weight is "+column.Text(row), r.inRow(row))
			}
		case !column.Blank(row):
			return r.askToIgnoreWeights(row, "the weight is "+column.Text(row)+", want a finite number")
		case slices.ContainsFunc(ends[:min(len(ends), 2)],
			func(end int) bool { return r.table.Columns[end].Blank(row) }):
			r.out.Weight[row] = 1
		default:
			return r.askToIgnoreWeights(row, "the edge has no weight")
		}
	}
	return nil
}

// inRow returns the function that gives an error the place of a row.
func (r *rows) inRow(row int) func(error) error {
	return func(err error) error {
		return r.table.Locate(&cells.Error{Row: row, Cause: err.Error(), Question: ask.Within(err)})
	}
}

func (r *rows) askToIgnoreWeights(row int, problem string) *cells.Error {
	roles := slices.Clone(r.roles)
	roles[roles.Of(schema.Weight)] = ""
	return cells.Ask(row, problem,
		ask.Pass("to ignore the weights", r.columnsRequest().Argument(r.table, roles, schema.Weight)))
}

// readDirections reads Gephi's column Type, in which each edge says whether it has a direction.
func (r *rows) readDirections() {
	at := schema.Lookup(r.table.Header, "type")
	if at < 0 || r.roles[at] != "" || r.forCommunities {
		return
	}
	types := &r.table.Columns[at]
	undirected := make([]bool, r.table.Rows)
	for row := range undirected {
		cell := types.Text(row)
		undirected[row] = strings.EqualFold(cell, "undirected") || strings.EqualFold(cell, "mutual")
		if !undirected[row] && cell != "" && !strings.EqualFold(cell, "directed") {
			return // the column is about something else
		}
		r.directed = r.directed || !undirected[row] && cell != ""
	}
	if slices.Contains(undirected, true) {
		r.out.Undirected = undirected
	}
}

func (r *rows) readSigns() *cells.Error {
	column := r.column(schema.Sign)
	if column == nil {
		return nil
	}
	r.out.Removes = make([]bool, r.table.Rows)
	for row := range r.out.Removes {
		var ok bool
		r.out.Removes[row], ok = schema.ParseSign(column.Text(row), true)
		if !ok {
			return cells.Errorf(row, "the sign is %s, want + or -", text.Excerpt(column.Text(row)))
		}
	}
	return nil
}

func (r *rows) readNames(ctx context.Context) error {
	var err error
	take := func(d *cells.Dictionary, role schema.Role) (codes []int32) {
		if err == nil {
			codes, err = d.Take(ctx, r.column(role))
		}
		return codes
	}
	out := &r.out
	switch {
	case !r.forCommunities:
		out.A, out.B = take(&r.nodes, schema.Source), take(&r.nodes, schema.Target)
	case r.traits.contacts:
		out.A = append(take(&r.nodes, schema.Source), take(&r.nodes, schema.Target)...)
		out.B = append(take(&r.labels, schema.SourceCommunity), take(&r.labels, schema.TargetCommunity)...)
		out.Start, out.End = append(out.Start, out.Start...), append(out.End, out.End...)
	default:
		out.A, out.B = take(&r.nodes, schema.Node), take(&r.labels, schema.Community)
	}
	if err == nil {
		r.settleBlanks()
	}
	return err
}

// settleBlanks leaves a blank only in B, or in both. In our own layouts these
// are isolated nodes and empty steps; elsewhere they are counted.
func (r *rows) settleBlanks() {
	a, b, count := r.out.A, r.out.B, 0
	for i := range a {
		switch {
		case a[i] != cells.None && (b[i] != cells.None || r.forCommunities):
			continue
		case a[i] == cells.None && b[i] != cells.None && r.forCommunities:
			b[i] = cells.None
		case a[i] == cells.None && b[i] != cells.None:
			a[i], b[i] = b[i], cells.None
		case r.traits.Numbering != records.TimesFirst:
			continue
		}
		count++
	}
	r.Drop(count, "row with an empty end", "rows with an empty end")
}

// prefix puts a text before each name of a column.
func prefix(column *cells.Column, before string) {
	var changed cells.Column
	for row := range column.Codes {
		changed.Append([]byte(before + column.Text(row)))
	}
	*column = changed
}

// smallNumbers reports whether a column can hold step numbers, not Unix times or dates.
func smallNumbers(column *cells.Column) bool {
	return len(column.Codes) > 0 && column.Codes[0] < records.StepLimit && !cells.IsDate(column.Text(0))
}
