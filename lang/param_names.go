package lang

import (
	"os"
	"path/filepath"
	"slices"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

const (
	// anyText stands, in a name pattern, for a part that is known only at run time.
	anyText = "\x00"
	// maxPatterns and maxLookups bound the work on a script whose names are built from many others.
	maxPatterns = 1000
	maxLookups  = 10_000
)

// A variable is identified by the place that first binds it.
type variable = *syntax.Ident

// A paramScan finds the names that a script and the files that it loads can pass to
// param, without running them. It may find too many, but never too few: whatever it
// cannot follow becomes anyText.
type paramScan struct {
	predeclared starlark.StringDict
	modules     map[string]*resolve.Module // by fileIdentity
	// incomplete is set if param is passed around as a value, or a file cannot be read ahead.
	incomplete bool
	writes     bool // write has been seen, so a file loaded later may be of the script's making

	arguments []syntax.Expr // the name in each call of param
	imported  map[variable]variable
	// sources has, for each binding of a variable, a function that gives its patterns there.
	sources  map[variable][]func() []string
	assigned map[variable]syntax.Expr
	calls    map[variable][]*syntax.CallExpr
	// mentions counts all that name a variable, and loops those that only iterate over it.
	mentions, loops map[variable]int
	lookups         int
}

func scanParams(name string, saved []byte, predeclared starlark.StringDict) *paramScan {
	s := &paramScan{
		predeclared: predeclared, modules: map[string]*resolve.Module{}, imported: map[variable]variable{},
		sources: map[variable][]func() []string{}, assigned: map[variable]syntax.Expr{},
		calls: map[variable][]*syntax.CallExpr{}, mentions: map[variable]int{}, loops: map[variable]int{},
	}
	s.scanFile(name, saved)
	return s
}

// names returns the patterns of all the names that param can be asked for.
func (s *paramScan) names() []string {
	patterns := s.patternsOfAll(s.arguments)
	slices.Sort(patterns)
	return slices.Compact(patterns)
}

// scanFile parses a copy of its own, since resolving changes a syntax tree.
func (s *paramScan) scanFile(path string, saved []byte) {
	file, err := parseText(path, Decode(saved))
	if err != nil || resolve.File(file, s.predeclared.Has, starlark.Universe.Has) != nil {
		s.incomplete = true // the run will report it
		return
	}
	s.modules[fileIdentity(path)], _ = file.Module.(*resolve.Module)
	uses, calls := 0, 0
	syntax.Walk(file, func(node syntax.Node) bool {
		switch n := node.(type) {
		case *syntax.LoadStmt:
			s.scanLoad(path, n)
			return false
		case *syntax.Ident:
			s.mentions[s.variableOf(n)]++
			s.writes = s.writes || isPredeclared(n, "write")
			if isPredeclared(n, "param") || isPredeclared(n, "params_for") {
				uses++
			}
		case *syntax.CallExpr:
			s.calls[s.variableOf(n.Fn)] = append(s.calls[s.variableOf(n.Fn)], n)
			if isPredeclared(n.Fn, "params_for") {
				calls++
				s.scanParamsFor(n)
			}
			if isPredeclared(n.Fn, "param") {
				calls++
				s.arguments = append(s.arguments, argument(n, 0, "name", nil))
			}
		case *syntax.AssignStmt:
			s.scanAssignment(n)
		case *syntax.ForStmt:
			s.scanLoop(n.Vars, n.X)
		case *syntax.ForClause:
			s.scanLoop(n.Vars, n.X)
		case *syntax.DefStmt:
			s.scanFunction(s.variableOf(n.Name), n.Params)
		case *syntax.LambdaExpr:
			s.scanFunction(nil, n.Params)
		}
		return true
	})
	s.incomplete = s.incomplete || uses > calls
}

func (s *paramScan) scanLoad(from string, load *syntax.LoadStmt) {
	path := load.ModuleName()
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(from), path)
	}
	// A pipe can be read only once.
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || path == "-" || s.writes {
		s.incomplete = true
		return
	}
	if s.modules[fileIdentity(path)] == nil {
		saved, err := ReadScript(path)
		s.incomplete = s.incomplete || err != nil
		s.scanFile(path, saved)
	}
	if s.incomplete {
		return
	}
	for i, name := range load.From {
		local := s.variableOf(load.To[i])
		for _, global := range s.modules[fileIdentity(path)].Globals {
			original := s.variableOf(global.First)
			if global.First.Name != name.Name || original == local {
				continue
			}
			if s.mentions[local] > 0 || local != load.To[i] {
				s.incomplete = true // the name had another meaning above the load
			}
			s.imported[local] = original
		}
	}
}

// variableOf returns nil for all but a variable of the script.
func (s *paramScan) variableOf(e syntax.Expr) variable {
	binding := bindingOf(e)
	if binding == nil {
		return nil
	}
	if original := s.imported[binding.First]; original != nil {
		return original
	}
	return binding.First
}

func bindingOf(e syntax.Expr) *resolve.Binding {
	id, isIdent := e.(*syntax.Ident)
	if !isIdent {
		return nil
	}
	binding, _ := id.Binding.(*resolve.Binding)
	return binding
}

func isPredeclared(e syntax.Expr, name string) bool {
	id, _ := e.(*syntax.Ident)
	binding := bindingOf(e)
	return binding != nil && binding.Scope == resolve.Predeclared && id.Name == name
}

func unknownName() []string { return []string{anyText} }

// bind records a source for a plain variable. Those in a target such as (a, b) become unknown.
func (s *paramScan) bind(target syntax.Expr, source func() []string) {
	if v := s.variableOf(target); v != nil {
		s.sources[v] = append(s.sources[v], source)
		return
	}
	syntax.Walk(target, func(node syntax.Node) bool {
		if id, isIdent := node.(*syntax.Ident); isIdent && s.variableOf(id) != nil {
			s.bind(id, unknownName)
		}
		_, isElement := node.(*syntax.IndexExpr) // d[key] = x binds neither d nor key
		return !isElement
	})
}

func (s *paramScan) scanAssignment(n *syntax.AssignStmt) {
	if n.Op != syntax.EQ {
		s.bind(n.LHS, unknownName)
		return
	}
	s.assigned[s.variableOf(n.LHS)] = n.RHS
	s.bind(n.LHS, func() []string { return s.patterns(n.RHS) })
}

// scanLoop follows "for name in X" and "for name, value in X.items()".
func (s *paramScan) scanLoop(target, over syntax.Expr) {
	pair, isTuple := target.(*syntax.TupleExpr)
	if dict := receiverOf(over, "items"); dict != nil && isTuple && len(pair.List) == 2 {
		s.bind(pair.List[1], unknownName)
		target, over = pair.List[0], dict
	}
	s.loops[s.variableOf(over)]++
	s.bind(target, func() []string { return s.elementPatterns(over) })
}

// scanFunction gives each parameter the arguments of all calls, if the function is only ever called by name.
func (s *paramScan) scanFunction(function variable, params []syntax.Expr) {
	for position, param := range params {
		var fallback syntax.Expr
		if withDefault, ok := param.(*syntax.BinaryExpr); ok {
			param, fallback = withDefault.X, withDefault.Y
		}
		name, isIdent := param.(*syntax.Ident)
		if star, ok := param.(*syntax.UnaryExpr); ok {
			function = nil // positions mean nothing from *args on
			name, isIdent = star.X.(*syntax.Ident)
		}
		if !isIdent {
			continue
		}
		callee := function
		s.bind(name, func() []string {
			if callee == nil || s.mentions[callee] != 1+len(s.calls[callee]) {
				return unknownName()
			}
			var given []syntax.Expr
			for _, call := range s.calls[callee] {
				given = append(given, argument(call, position, name.Name, fallback))
			}
			return s.patternsOfAll(given)
		})
	}
}

// argument returns what a call gives for a parameter, or nil if *args or **kwargs hide it.
func argument(call *syntax.CallExpr, position int, name string, fallback syntax.Expr) syntax.Expr {
	for i, arg := range call.Args {
		if star, ok := arg.(*syntax.UnaryExpr); ok && (star.Op == syntax.STAR || star.Op == syntax.STARSTAR) {
			return nil
		}
		keyword, ok := arg.(*syntax.BinaryExpr)
		if ok && keyword.Op == syntax.EQ {
			if id, ok := keyword.X.(*syntax.Ident); ok && id.Name == name {
				return keyword.Y
			}
		} else if i == position {
			return arg
		}
	}
	return fallback
}

// receiverOf returns x if e is x.method(...), and otherwise nil.
func receiverOf(e syntax.Expr, method string) syntax.Expr {
	if call, ok := e.(*syntax.CallExpr); ok {
		if dot, ok := call.Fn.(*syntax.DotExpr); ok && dot.Name.Name == method {
			return dot.X
		}
	}
	return nil
}
