package format

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/work"
)

// The rows of a table are filtered and reshaped here, so that each of those left is one pair or one gathering.

// maxGathering is the most members that a gathering may have. It makes 50 million pairs.
// The longest lists of authors have about 5,000 names, and the largest parliaments 3,000 seats.
const maxGathering = 10_000

// The values of Options.PairWeight.
const (
	wholePairs  = "one"
	sharedPairs = "shared"
)

func (r *rows) reshape(ctx context.Context) error {
	gathered := r.roles.Has(schema.Members, schema.Gathering)
	if r.PairWeight != "" && !gathered {
		return r.table.Refuse(`pair_weight is for gatherings, but no column has the role "members" or "gathering"`)
	}
	if r.splits() && !r.roles.Has(schema.Target, schema.Members) {
		return r.table.Refuse(`split is for lists of targets or members, but no column has either role`)
	}
	if err := r.applyWhere(); err != nil {
		return err
	}
	if layers := r.column(schema.TargetLayer); layers != nil {
		times := r.column(schema.Time, schema.Step)
		within := func(row int) bool { return layers.Text(row) == times.Text(row) }
		r.Drop(r.keepRows(within), "link between layers", "links between layers")
	}
	for _, column := range r.roles.All(schema.Source, schema.Target, schema.Members, schema.Gathering) {
		r.table.Columns[column].BlankAll(r.Missing)
	}
	if gathered || !r.splits() && len(r.roles.All(schema.Target)) < 2 {
		return nil
	}
	return r.spreadTargets(ctx)
}

func (r *rows) splits() bool { return r.Split != "" && r.Split != schema.NoSplit }

// keepRows leaves out the rows that keep does not accept, and counts them.
func (r *rows) keepRows(keep func(row int) bool) (dropped int) {
	var kept []int32
	for row := range r.table.Rows {
		if keep(row) {
			kept = append(kept, int32(row))
		}
	}
	dropped = r.table.Rows - len(kept)
	r.table.Select(kept)
	return dropped
}

// applyWhere keeps the rows that have one of the wanted values in each column that the caller names.
func (r *rows) applyWhere() error {
	for _, name := range slices.Sorted(maps.Keys(r.Where)) {
		at := schema.Lookup(r.columnTitles(), name)
		if at < 0 && name != "" {
			at = r.roles.Of(schema.Role(name))
		}
		if at < 0 {
			return r.table.Refuse("where names the column %q, but the columns are %.200q", name, r.columnTitles())
		}
		column, wanted := r.table.Columns[at], map[string]bool{}
		for _, value := range r.Where[name] {
			wanted[plainValue(value)] = true
		}
		dropped := r.keepRows(func(row int) bool { return wanted[plainValue(column.Text(row))] })
		if r.table.Rows == 0 && dropped > 0 && !r.inSeries {
			return r.table.Refuse("where leaves no row: none has %s under %q, where the first has %s",
				listSome(r.Where[name]), name, text.Excerpt(column.Text(0)))
		}
		r.Drop(dropped, "row that where= leaves out", "rows that where= leaves out")
	}
	return nil
}

// plainValue makes one text of the ways to write a value: 2 and 2.0, or True and TRUE.
func plainValue(cell string) string {
	if strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false") {
		return strings.ToLower(cell)
	}
	if strings.Contains(cell, ".") && cells.IsNumber(cell) {
		return strings.TrimSuffix(strings.TrimRight(cell, "0"), ".")
	}
	return cell
}

// columnTitles returns the header, with "column1" and so on for the columns that have no name.
func (r *rows) columnTitles() []string {
	titles := make([]string, len(r.table.Columns))
	for i := range titles {
		titles[i] = columnTitle(r.table.Header, i)
	}
	return titles
}

func columnTitle(header []string, column int) string {
	if column < len(header) && header[column] != "" {
		return header[column]
	}
	return "column" + strconv.Itoa(column+1)
}

// namesIn returns the names that a row has in some columns, with lists split.
func (r *rows) namesIn(row int, columns []int) (names []string) {
	for _, at := range columns {
		switch column := &r.table.Columns[at]; {
		case column.Blank(row):
		case r.splits():
			names = append(names, cells.Split(column.Text(row), r.Split)...)
		default:
			names = append(names, column.Text(row))
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return slices.Contains(r.Missing, name) })
}

// spreadTargets gives each target a row of its own. A row that has none stays, for its source.
func (r *rows) spreadTargets(ctx context.Context) error {
	columns := r.roles.All(schema.Target)
	var targets cells.Column
	var origins []int32
	for row := range r.table.Rows {
		names := r.namesIn(row, columns)
		if len(names) == 0 {
			names = []string{""}
		}
		for _, name := range names {
			targets.Append([]byte(name))
			origins = append(origins, int32(row))
		}
		if err := cmp.Or(ctx.Err(), work.Edges.Check(ctx, float64(len(origins)))); err != nil {
			return r.table.Locate(cells.Errorf(row, "%v", err))
		}
	}
	r.table.Select(origins)
	for _, at := range columns {
		r.table.Columns[at] = targets
	}
	r.Remark("the targets make %s", english.Count(len(origins), "row"))
	return nil
}

// readGatherings makes a record of each gathering, once the rows have their times and weights.
func (r *rows) readGatherings(ctx context.Context) error {
	lists, firstRows := r.listMembers()
	if err := ctx.Err(); err != nil {
		return err
	}
	r.out.A, r.out.B = make([]int32, r.table.Rows), slices.Repeat([]int32{cells.None}, r.table.Rows)
	r.out = *r.out.Pick(firstRows)
	if r.PairWeight == sharedPairs && r.out.Weight == nil {
		r.out.Weight = slices.Repeat([]float64{1}, len(lists))
	}
	empty, alone := 0, 0
	for i, members := range lists {
		slices.Sort(members)
		members = slices.Compact(members)
		switch {
		case len(members) > maxGathering:
			return r.table.Locate(cells.Errorf(int(firstRows[i]), "the gathering has %d members, and the limit is %d, "+
				"since each pair of them is a link; leave it out with where=, or read who is in what with two_mode=True",
				len(members), maxGathering))
		case r.out.WeightOf(i) < 0:
			return r.table.Locate(cells.Errorf(int(firstRows[i]), "a gathering cannot have a negative weight"))
		case len(members) == 0:
			empty++
			r.out.A[i] = cells.None
			continue
		case len(members) == 1:
			alone++
		case r.PairWeight == sharedPairs:
			r.out.Weight[i] /= float64(len(members) - 1)
		}
		r.out.A[i], r.gatherings = int32(len(r.gatherings)), append(r.gatherings, members)
	}
	if alone > 0 && alone+empty == len(lists) && !r.inSeries {
		return r.table.Refuse("no gathering has two members; check columns= and split=")
	}
	r.Drop(empty, "row that names nobody", "rows that name nobody")
	r.Remark("the members of each gathering are linked to each other")
	return nil
}

// listMembers returns the members of each gathering, perhaps with repeats, and its first row.
func (r *rows) listMembers() (lists [][]int32, firstRows []int32) {
	type key struct {
		start, end float64
		cells      string
	}
	columns, keyColumns := r.roles.All(schema.Members, schema.Source), r.roles.All(schema.Gathering)
	numbers := map[key]int{}
	for row := range r.table.Rows {
		// A row that does not say which gathering it is in stands alone, as each row of members does.
		k, keyed := key{}, keyColumns != nil
		for _, at := range keyColumns {
			k.cells += r.table.Columns[at].Text(row) + "\x00"
			keyed = keyed && !r.table.Columns[at].Blank(row)
		}
		if r.out.Start != nil {
			k.start = r.out.Start[row]
		}
		if r.out.End != nil {
			k.end = r.out.End[row]
		}
		number, known := numbers[k]
		if !known || !keyed {
			number, lists, firstRows = len(lists), append(lists, nil), append(firstRows, int32(row))
		}
		if keyed {
			numbers[k] = number
		}
		for _, name := range r.namesIn(row, columns) {
			lists[number] = append(lists[number], r.nodes.Code([]byte(name)))
		}
	}
	return lists, firstRows
}
