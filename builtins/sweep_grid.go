package builtins

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

const maxCells = 10_000_000

// A setting is one value of one parameter.
type setting struct {
	name   string
	value  starlark.Value
	cell   any  // as the table shows it
	plain  bool // cell is the value itself
	digest lang.Digest
}

// A grid is the product of its axes or, if it has none, a list of cells.
type grid struct {
	axes   [][]setting
	listed [][]setting
	cells  int
}

var gridType = lang.Type{Name: "a dict of lists, or a list of dicts", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	parser := gridParser{c, map[starlark.Value]lang.Digest{}}
	if dict, ok := v.(*starlark.Dict); ok {
		return parser.product(dict)
	}
	dicts, err := lang.ListOf[*starlark.Dict]("", lang.Of[*starlark.Dict]("a dict")).Convert(c, v)
	if err != nil {
		return nil, err
	}
	listed, _ := dicts.([]*starlark.Dict)
	g := &grid{cells: len(listed), listed: make([][]setting, len(listed))}
	for i, dict := range listed {
		for _, item := range dict.Items() {
			s, err := parser.setting(item[0], item[1])
			if err != nil {
				return nil, err
			}
			g.listed[i] = append(g.listed[i], s)
		}
	}
	return g, nil
}}

type gridParser struct {
	*lang.Call
	digests map[starlark.Value]lang.Digest // of graphs and functions, which cost much and recur
}

func (p gridParser) product(dict *starlark.Dict) (*grid, error) {
	cells := 1.0
	for _, item := range dict.Items() {
		if isAxis(item[1]) {
			cells *= float64(starlark.Len(item[1]))
		}
	}
	if cells > maxCells {
		return nil, fmt.Errorf("%.0f cells asked for, above the limit of %d", cells, maxCells)
	}
	g := &grid{cells: int(cells)}
	for _, item := range dict.Items() {
		values := []starlark.Value{item[1]}
		if isAxis(item[1]) && cells > 0 {
			values, _ = items(item[1], "a list")
		}
		axis := make([]setting, len(values))
		for i, value := range values {
			var err error
			if axis[i], err = p.setting(item[0], value); err != nil {
				return nil, err
			}
		}
		g.axes = append(g.axes, axis)
	}
	return g, nil
}

// isAxis is false for a single value, such as a string or a Graph, that all cells share.
func isAxis(v starlark.Value) bool {
	return slices.Contains([]string{"list", "tuple", "range", "set", "dict"}, v.Type())
}

func (p gridParser) setting(key, value starlark.Value) (setting, error) {
	name, ok := key.(starlark.String)
	if !ok {
		return setting{}, fmt.Errorf("got %s for the name of a parameter, want a string", lang.Brief(key))
	}
	s := setting{name: string(name), value: value}
	var err error
	if s.cell, err = cellOf(value, 0); err == nil {
		s.plain = true
	} else if fn, ok := value.(starlark.Callable); ok {
		s.cell = strings.TrimPrefix(fn.Name(), "detect.")
	} else {
		s.cell = lang.Repr(value)
	}
	switch value.(type) {
	case *graphValue, *communitiesValue, *starlark.Function:
		if p.digests[value].Fingerprint == "" {
			p.digests[value] = p.Digest(value)
		}
		s.digest = p.digests[value]
	default:
		s.digest = p.Digest(value)
	}
	return s, nil
}

// settings returns those of a cell. The last axis varies fastest.
func (g *grid) settings(cell int) []setting {
	if g.listed != nil {
		return g.listed[cell]
	}
	settings := make([]setting, len(g.axes))
	for i, axis := range slices.Backward(g.axes) {
		settings[i], cell = axis[cell%len(axis)], cell/len(axis)
	}
	return settings
}

func (g *grid) values() []starlark.Value {
	var values []starlark.Value
	for _, s := range slices.Concat(slices.Concat(g.axes...), slices.Concat(g.listed...)) {
		values = append(values, s.value)
	}
	return values
}

func (g *grid) params(cell int) table.Row {
	var row table.Row
	for _, s := range g.settings(cell) {
		row = append(row, table.Field{Name: s.name, Value: s.cell})
	}
	return row
}

// digest identifies a cell by its parameters, whatever their order or the grid.
// Journals store it, so it must not change.
func (g *grid) digest(cell int) [sha256.Size]byte {
	var parts []string
	for _, s := range g.settings(cell) {
		parts = append(parts, s.digest.Fingerprint+s.name)
	}
	slices.Sort(parts)
	return sha256.Sum256([]byte(strings.Join(parts, "\x00")))
}

// key also covers the parameters' details, which must not change the cell's stream.
func (g *grid) key(cell int) string {
	digest := g.digest(cell)
	var details []string
	for _, s := range g.settings(cell) {
		if s.digest.Detail != "" {
			details = append(details, s.digest.Detail+s.name)
		}
	}
	if len(details) > 0 {
		slices.Sort(details)
		digest = sha256.Sum256(append(digest[:], strings.Join(details, "\x00")...))
	}
	return hex.EncodeToString(digest[:12])
}

func (g *grid) stream(cell int) uint64 {
	digest := g.digest(cell)
	return binary.LittleEndian.Uint64(digest[:])
}
