package sweep

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

const maxCells = 10_000_000

// A Setting is one value of one parameter.
type Setting struct {
	Name   string
	Value  starlark.Value
	cell   any  // as the table shows it
	plain  bool // cell is the value itself
	Digest lang.Digest
}

// A Grid is the product of its axes or, if it has none, a list of cells.
type Grid struct {
	axes   [][]Setting
	listed [][]Setting
	Cells  int
}

var GridType = lang.Type{Name: "a dict of lists, or a list of dicts", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	parser := gridParser{c, map[starlark.Value]lang.Digest{}}
	if dict, ok := v.(*starlark.Dict); ok {
		return parser.product(dict)
	}
	dicts, err := lang.ListOf[*starlark.Dict]("", lang.Of[*starlark.Dict]("a dict")).Convert(c, v)
	if err != nil {
		return nil, err
	}
	listed, _ := dicts.([]*starlark.Dict)
	g := &Grid{Cells: len(listed), listed: make([][]Setting, len(listed))}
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

func (p gridParser) product(dict *starlark.Dict) (*Grid, error) {
	cells := 1.0
	for _, item := range dict.Items() {
		if isAxis(item[1]) {
			cells *= float64(starlark.Len(item[1]))
		}
	}
	if cells > maxCells {
		return nil, fmt.Errorf("%.0f cells asked for, above the limit of %d", cells, maxCells)
	}
	g := &Grid{Cells: int(cells)}
	for _, item := range dict.Items() {
		values := []starlark.Value{item[1]}
		if isAxis(item[1]) && cells > 0 {
			values, _ = bind.Items(item[1], "a list")
		}
		axis := make([]Setting, len(values))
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

func (p gridParser) setting(key, value starlark.Value) (Setting, error) {
	name, ok := key.(starlark.String)
	if !ok {
		return Setting{}, fmt.Errorf("got %s for the name of a parameter, want a string", lang.Brief(key))
	}
	s := Setting{Name: string(name), Value: value}
	var err error
	if s.cell, err = bind.CellOf(value, 0); err == nil {
		s.plain = true
	} else if fn, ok := value.(starlark.Callable); ok {
		s.cell = strings.TrimPrefix(fn.Name(), "detect.")
	} else {
		s.cell = lang.Repr(value)
	}
	switch value.(type) {
	case *bind.GraphValue, *bind.CommunitiesValue, *starlark.Function:
		if p.digests[value].Fingerprint == "" {
			p.digests[value] = p.Digest(value)
		}
		s.Digest = p.digests[value]
	default:
		s.Digest = p.Digest(value)
	}
	return s, nil
}

// Settings returns those of a cell. The last axis varies fastest.
func (g *Grid) Settings(cell int) []Setting {
	if g.listed != nil {
		return g.listed[cell]
	}
	settings := make([]Setting, len(g.axes))
	for i, axis := range slices.Backward(g.axes) {
		settings[i], cell = axis[cell%len(axis)], cell/len(axis)
	}
	return settings
}

func (g *Grid) values() []starlark.Value {
	var values []starlark.Value
	for _, s := range slices.Concat(slices.Concat(g.axes...), slices.Concat(g.listed...)) {
		values = append(values, s.Value)
	}
	return values
}

func (g *Grid) params(cell int) table.Row {
	var row table.Row
	for _, s := range g.Settings(cell) {
		row = append(row, table.Field{Name: s.Name, Value: s.cell})
	}
	return row
}

// digest identifies a cell by its parameters, whatever their order or the grid.
// Journals store it, so it must not change.
func (g *Grid) digest(cell int) [sha256.Size]byte {
	var parts []string
	for _, s := range g.Settings(cell) {
		parts = append(parts, s.Digest.Fingerprint+s.Name)
	}
	slices.Sort(parts)
	return sha256.Sum256([]byte(strings.Join(parts, "\x00")))
}

// key also covers the parameters' details, which must not change the cell's stream.
func (g *Grid) key(cell int) string {
	digest := g.digest(cell)
	var details []string
	for _, s := range g.Settings(cell) {
		if s.Digest.Detail != "" {
			details = append(details, s.Digest.Detail+s.Name)
		}
	}
	if len(details) > 0 {
		slices.Sort(details)
		digest = sha256.Sum256(append(digest[:], strings.Join(details, "\x00")...))
	}
	return hex.EncodeToString(digest[:12])
}

func (g *Grid) stream(cell int) uint64 {
	digest := g.digest(cell)
	return binary.LittleEndian.Uint64(digest[:])
}
