package compare

import (
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/detect"
	"github.com/theseus-bench/theseus/builtins/sweep"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// maxCandidates bounds one method's grid, each setting of which runs on every benchmark.
const maxCandidates = 1000

// methodArguments are the keyword arguments that differ from a method's defaults, by name.
type methodArguments []sweep.Setting

// String writes the arguments as in a call.
func (a methodArguments) String() string {
	var parts []string
	for _, s := range a {
		parts = append(parts, s.Name+"="+lang.Repr(s.Value))
	}
	return strings.Join(parts, ", ")
}

func (a methodArguments) digest() string {
	var parts []string
	for _, s := range a {
		parts = append(parts, s.Name+"="+s.Digest.Fingerprint+s.Digest.Detail)
	}
	return strings.Join(parts, ",")
}

func (a methodArguments) equal(other methodArguments) bool {
	return slices.EqualFunc(a, other, func(x, y sweep.Setting) bool { return x.Name == y.Name && sameArgument(x.Value, y.Value) })
}

func sameArgument(x, y starlark.Value) bool {
	if x == nil || y == nil {
		return false
	}
	same, err := starlark.Equal(x, y)
	return same && err == nil
}

// addCandidates gives each method the settings of its grid: the user's if there is
// one in grids, which may be nil, and otherwise the catalogue's.
func addCandidates(c *lang.Call, methods []*comparedMethod, grids *starlark.Dict) error {
	var names []string
	given := map[string]starlark.Value{}
	for _, method := range methods {
		names = append(names, method.name)
		if method.builtin != nil {
			given[method.name] = catalogueGrid(method.builtin)
		}
	}
	if grids != nil {
		for _, item := range grids.Items() {
			name, _ := starlark.AsString(item[0])
			if !slices.Contains(names, name) {
				return fmt.Errorf("%s is not among the methods%s", lang.Brief(item[0]), lang.DidYouMean(name, names))
			}
			given[name] = item[1]
		}
	}
	for _, method := range methods {
		if given[method.name] == nil {
			c.Note("compare: %s has no grid in tune, so its tuned rows are its default ones", method.name)
			continue
		}
		if err := method.addGrid(c, given[method.name]); err != nil {
			return fmt.Errorf("%s: %w", method.name, err)
		}
	}
	return nil
}

func catalogueGrid(d *detect.Entry) *starlark.Dict {
	dict := starlark.NewDict(len(d.Grid))
	for _, axis := range d.Grid {
		pair := axis.([]any)
		values := bind.ListOf(pair[1].([]any), bind.ValueOfCell)
		_ = dict.SetKey(bind.ValueOfCell(pair[0]), values) // a string is hashable
	}
	return dict
}

// declaredValue converts a value as a builtin's declaration writes it. Nil stays nil.
func declaredValue(value any) starlark.Value {
	switch v := value.(type) {
	case nil:
		return nil
	case starlark.Value:
		return v
	case int:
		return starlark.MakeInt(v)
	}
	return bind.ValueOfCell(value)
}

// addGrid adds the settings that are not yet candidates. Arguments that repeat a
// default are dropped first, so that the default is not run under a second name.
func (method *comparedMethod) addGrid(c *lang.Call, value starlark.Value) error {
	converted, err := sweep.GridType.Check(c, value)
	if err != nil {
		return err
	}
	g := converted.(*sweep.Grid)
	if g.Cells > maxCandidates {
		return fmt.Errorf("the grid has %d settings, above the limit of %d", g.Cells, maxCandidates)
	}
	defaults, takesOthers := method.parameters()
	for cell := range g.Cells {
		var arguments methodArguments
		for _, s := range g.Settings(cell) {
			usual, known := defaults[s.Name]
			if !known && !takesOthers {
				return fmt.Errorf("the method has no parameter %s%s", s.Name, lang.DidYouMean(s.Name, lang.Keywords(method.fn)))
			}
			if !sameArgument(s.Value, usual) {
				arguments = append(arguments, s)
			}
		}
		slices.SortFunc(arguments, func(a, b sweep.Setting) int { return strings.Compare(a.Name, b.Name) })
		if !slices.ContainsFunc(method.candidates, arguments.equal) {
			method.candidates = append(method.candidates, arguments)
		}
	}
	return nil
}

// parameters returns the default of each known parameter, nil if it has none, and
// whether the method may take other keywords too.
func (method *comparedMethod) parameters() (defaults map[string]starlark.Value, takesOthers bool) {
	defaults = map[string]starlark.Value{}
	if fn, ok := method.fn.(*starlark.Function); ok {
		for i, name := range lang.Keywords(fn) {
			defaults[name] = fn.ParamDefault(i)
		}
		return defaults, fn.HasKwargs()
	}
	if method.builtin == nil {
		return defaults, true
	}
	for _, b := range bind.Registry.Builtins() {
		if b.Name == "detect."+method.builtin.Name {
			for _, p := range b.Params {
				defaults[p.Name] = declaredValue(p.Default)
			}
		}
	}
	return defaults, false
}
