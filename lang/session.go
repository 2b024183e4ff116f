package lang

import (
	"context"
	"maps"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Starlark compiles each entry of a session as a module with globals of its own,
// so a function would keep the values of the moment it was defined. Instead, all
// entries share one map of predeclared names, which is read at each use, and
// top-level assignments are rewritten to store into that map. The names that the
// rewriting adds start with $, which no script can spell.
type sessionGlobals struct {
	Immutable
	values starlark.StringDict
}

const (
	globalsName = "$globals"
	resultName  = "$result"
)

func (g *sessionGlobals) Type() string        { return "globals" }
func (g *sessionGlobals) String() string      { return "<globals>" }
func (g *sessionGlobals) AttrNames() []string { return nil }

func (g *sessionGlobals) Attr(name string) (starlark.Value, error) {
	if value := g.values[name]; value != nil {
		return value, nil
	}
	return nil, starlark.NoSuchAttrError("undefined: " + name)
}

func (g *sessionGlobals) SetField(name string, value starlark.Value) error {
	g.values[name], g.values["$"+name] = value, value
	return nil
}

// Eval runs one entry of an interactive session, in which a function sees the
// current value of every global. If the entry ends with an expression, it returns
// the value, and binds it to _ unless it is None. A failure is an *Error.
func (in *Interpreter) Eval(ctx context.Context, name string, saved []byte) (starlark.Value, error) {
	values := in.session.values
	values[globalsName], values[resultName] = in.session, None
	err := in.Do(ctx, func(task *Task) error {
		file, err := in.parse(name, saved)
		if err != nil {
			return err
		}
		// People reload a file after editing it.
		in.loading, in.loaded = nil, map[string]starlark.StringDict{}
		if err := rewriteForSession(file); err != nil {
			return err
		}
		program, err := starlark.FileProgram(file, isSessionName)
		if err == nil {
			_, err = program.Init(task.thread, values)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if values[resultName] != None {
		values["_"] = values[resultName]
	}
	return values[resultName], nil
}

// Builtins of Starlark are in the session's map too, since they can be rebound.
func isSessionName(string) bool { return true }

func rewriteForSession(file *syntax.File) error {
	if last := len(file.Stmts) - 1; last >= 0 {
		if statement, ok := file.Stmts[last].(*syntax.ExprStmt); ok {
			pos := syntax.Start(statement)
			file.Stmts[last] = &syntax.AssignStmt{OpPos: pos, Op: syntax.EQ, LHS: &syntax.Ident{NamePos: pos, Name: resultName}, RHS: statement.X}
		}
	}
	bindings := map[*syntax.Ident]bool{}
	file.Stmts = storeGlobals(file.Stmts, bindings)
	if err := resolve.File(file, isSessionName, starlark.Universe.Has); err != nil {
		return err
	}
	// What def and load bind stays a global of the entry; its uses must look past it.
	syntax.Walk(file, func(node syntax.Node) bool {
		if id, ok := node.(*syntax.Ident); ok && !bindings[id] {
			if binding, _ := id.Binding.(*resolve.Binding); binding != nil && binding.Scope == resolve.Global {
				id.Name = "$" + id.Name
			}
		}
		return true
	})
	return nil
}

func storeGlobals(statements []syntax.Stmt, bindings map[*syntax.Ident]bool) []syntax.Stmt {
	var result []syntax.Stmt
	store := func(bound *syntax.Ident) {
		value := &syntax.Ident{NamePos: bound.NamePos, Name: bound.Name}
		bindings[bound], bindings[value] = true, true
		result = append(result, &syntax.AssignStmt{OpPos: bound.NamePos, Op: syntax.EQ, LHS: storeTarget(bound), RHS: value})
	}
	for _, statement := range statements {
		result = append(result, statement)
		switch s := statement.(type) {
		case *syntax.AssignStmt:
			s.LHS = storeTarget(s.LHS)
		case *syntax.ForStmt:
			s.Vars, s.Body = storeTarget(s.Vars), storeGlobals(s.Body, bindings)
		case *syntax.WhileStmt:
			s.Body = storeGlobals(s.Body, bindings)
		case *syntax.IfStmt:
			s.True, s.False = storeGlobals(s.True, bindings), storeGlobals(s.False, bindings)
		case *syntax.DefStmt:
			store(s.Name)
		case *syntax.LoadStmt:
			for _, bound := range s.To {
				store(bound)
			}
		}
	}
	return result
}

func storeTarget(target syntax.Expr) syntax.Expr {
	var parts []syntax.Expr
	switch t := target.(type) {
	case *syntax.Ident:
		at := t.NamePos
		return &syntax.DotExpr{X: &syntax.Ident{NamePos: at, Name: globalsName}, Dot: at, NamePos: at, Name: &syntax.Ident{NamePos: at, Name: t.Name}}
	case *syntax.ParenExpr:
		t.X = storeTarget(t.X)
	case *syntax.TupleExpr:
		parts = t.List
	case *syntax.ListExpr:
		parts = t.List
	}
	for i, part := range parts {
		parts[i] = storeTarget(part)
	}
	return target
}

// Names returns, in order, the builtins and the session's globals.
func (in *Interpreter) Names() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(in.session.values)), func(name string) bool { return name[0] == '$' })
}

// Lookup returns the session's value of a dotted name, or nil. It calls no function.
func (in *Interpreter) Lookup(dotted string) starlark.Value {
	names := strings.Split(dotted, ".")
	value := in.session.values[names[0]]
	for _, name := range names[1:] {
		owner, ok := value.(starlark.HasAttrs)
		if !ok {
			return nil
		}
		value, _ = owner.Attr(name)
	}
	return value
}

// Keywords returns the names by which a function takes arguments.
func Keywords(fn starlark.Value) []string {
	var names []string
	switch fn := fn.(type) {
	case *function:
		names = fn.builtin.keywords()
	case interface{ Keywords() []string }: // a host's function
		names = fn.Keywords()
	case *starlark.Function:
		count := fn.NumParams()
		for _, has := range []bool{fn.HasVarargs(), fn.HasKwargs()} {
			if has {
				count--
			}
		}
		for i := range count {
			name, _ := fn.Param(i)
			names = append(names, name)
		}
	}
	return names
}
