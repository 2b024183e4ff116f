package lang

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"maps"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A Fingerprinter is a host value whose String does not tell all of its contents.
type Fingerprinter interface {
	// Fingerprint writes the same bytes for equal values, in every release.
	Fingerprint(w io.Writer)
}

// A Detailer is a host value that can differ from another of the same fingerprint,
// as the labels 1 and "1" do. Fingerprints cannot be made finer, because the random
// streams of a sweep's cells come from them.
type Detailer interface {
	// Detail writes what tells such values apart, and nothing for the usual one.
	Detail(w io.Writer)
}

// A Digest identifies a value. Detail is empty unless a Detailer wrote something.
type Digest struct{ Fingerprint, Detail string }

// Fingerprint returns a digest of a value that is the same in every run. That of
// a function covers its code, but not its comments or layout, and all the values
// and functions that it uses. Journals store these digests: what goes into them
// must not change.
func (t *Task) Fingerprint(value starlark.Value) string { return t.Digest(value).Fingerprint }

// Digest returns the Fingerprint of a value, and its details.
func (t *Task) Digest(value starlark.Value) Digest {
	f := t.newFingerprint()
	f.add(value)
	if len(f.details) == 0 {
		return Digest{Fingerprint: f.digest()}
	}
	details := sha256.Sum256(f.details)
	return Digest{f.digest(), hex.EncodeToString(details[:12])}
}

// Digests is Digest in parts, to tell what differs: a function's own code under
// "", and each outer value that it uses under its name.
func (t *Task) Digests(value starlark.Value) map[string]Digest {
	fn, ok := value.(*starlark.Function)
	if !ok {
		return map[string]Digest{"": t.Digest(value)}
	}
	code := t.newFingerprint()
	parts := map[string]Digest{}
	for name, used := range code.addCode(fn) {
		parts[name] = t.Digest(used)
	}
	parts[""] = Digest{Fingerprint: code.digest()}
	return parts
}

type fingerprint struct {
	hash.Hash
	interpreter *Interpreter
	seen        map[any]int
	details     []byte
}

func (t *Task) newFingerprint() *fingerprint {
	return &fingerprint{sha256.New(), t.interpreter, map[any]int{}, nil}
}

func (f *fingerprint) digest() string { return hex.EncodeToString(f.Sum(nil)[:12]) }

func (f *fingerprint) write(parts ...any) { _, _ = fmt.Fprintln(f, parts...) }

// add keeps its own stack, since values may nest without limit.
func (f *fingerprint) add(root starlark.Value) {
	for pending := []starlark.Value{root}; len(pending) > 0; {
		value := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if value == nil {
			f.write("nothing")
			continue
		}
		if id := identityOf(value); id != nil {
			if order, ok := f.seen[id]; ok {
				f.write("again", order)
				continue
			}
			f.seen[id] = len(f.seen)
		}
		held := children(value)
		f.write(value.Type(), len(held))
		switch v := value.(type) {
		case *starlark.Function:
			used := f.addCode(v)
			held = nil
			for _, name := range slices.Sorted(maps.Keys(used)) {
				held = append(held, used[name])
			}
		case *function:
			if f.write(v.builtin.Name); v.builtin.Name == "param" {
				f.write(fmt.Sprintf("%q", f.interpreter.config.Params))
			}
		case starlark.Callable:
			f.write(v.Name())
		case *module:
			f.write(v.name)
		case Fingerprinter:
			v.Fingerprint(f)
		case starlark.Tuple, *starlark.List, *starlark.Dict, *starlark.Set, *record:
		default:
			f.write(v.String())
		}
		if detailer, ok := value.(Detailer); ok {
			f.addDetail(detailer)
		}
		pending = append(pending, held...)
	}
}

func (f *fingerprint) addDetail(value Detailer) {
	detail := sha256.New()
	nothing := detail.Sum(nil)
	value.Detail(detail)
	if sum := detail.Sum(nil); !bytes.Equal(sum, nothing) {
		// The fingerprint so far marks the value's place among the others.
		f.details = append(f.Sum(f.details), sum...)
	}
}

// addCode adds a function's syntax, and returns the outer values that it uses.
func (f *fingerprint) addCode(fn *starlark.Function) starlark.StringDict {
	used, globals := starlark.StringDict{}, fn.Globals()
	for i := range fn.NumParams() {
		if name, _ := fn.Param(i); fn.ParamDefault(i) != nil {
			used[name+"="] = fn.ParamDefault(i)
		}
	}
	for i := range fn.NumFreeVars() {
		binding, captured := fn.FreeVar(i)
		used[binding.Name] = captured
	}
	definition := f.interpreter.definitionAt(fn.Position())
	if definition == nil {
		return used
	}
	f.write(fn.NumParams(), len(definition.Body))
	visit := func(node syntax.Node) bool {
		f.write(shapeOf(node))
		if id, ok := node.(*syntax.Ident); ok {
			switch binding, _ := id.Binding.(*resolve.Binding); {
			case binding == nil:
			case binding.Scope == resolve.Global:
				used[id.Name] = globals[id.Name]
			case binding.Scope == resolve.Predeclared:
				name := strings.TrimPrefix(id.Name, "$")
				// Builtins count by their name alone, whichever of them a release wraps.
				if value := fn.Module().Predeclared()[id.Name]; !isPlainBuiltin(name, value) {
					used[name] = value
				}
			}
		}
		return true
	}
	for _, param := range definition.Params {
		syntax.Walk(param, visit)
	}
	for _, statement := range definition.Body {
		syntax.Walk(statement, visit)
	}
	return used
}

func isPlainBuiltin(name string, value starlark.Value) bool {
	switch v := value.(type) {
	case *function:
		return v.receiver == nil && v.name == name && name != "param"
	case *starlark.Builtin:
		return v.Receiver() == nil && v.Name() == name
	case *module:
		return v.name == name
	}
	return name == "None" || name == "True" || name == "False"
}

// definitionAt searches every text that a file has had in this session.
func (in *Interpreter) definitionAt(pos syntax.Position) *resolve.Function {
	for src := in.source(pos.Filename()); src != nil; src = src.earlier {
		if definition := src.definitionAt(pos); definition != nil {
			return definition
		}
	}
	return nil
}

func (src *source) definitionAt(pos syntax.Position) (definition *resolve.Function) {
	if src.file == nil {
		return nil
	}
	syntax.Walk(src.file, func(node syntax.Node) bool {
		var candidate *resolve.Function
		switch n := node.(type) {
		case *syntax.DefStmt:
			candidate, _ = n.Function.(*resolve.Function)
		case *syntax.LambdaExpr:
			candidate, _ = n.Function.(*resolve.Function)
		}
		// A position points to its file's name, so it equals none from another parse.
		if candidate != nil && candidate.Pos == pos {
			definition = candidate
		}
		return definition == nil
	})
	return definition
}

// shapeOf tells a node from others with the same children. Nil closes a node.
func shapeOf(node syntax.Node) string {
	var detail any
	switch n := node.(type) {
	case *syntax.Ident:
		detail = strings.TrimPrefix(n.Name, "$")
	case *syntax.Literal:
		detail = fmt.Sprintf("%v %q", n.Token, fmt.Sprint(n.Value))
	case *syntax.BinaryExpr:
		detail = n.Op
	case *syntax.UnaryExpr:
		detail = n.Op
	case *syntax.AssignStmt:
		detail = n.Op
	case *syntax.BranchStmt:
		detail = n.Token
	case *syntax.IfStmt:
		detail = len(n.True)
	case *syntax.Comprehension:
		detail = n.Curly
	case *syntax.SliceExpr:
		detail = [...]bool{n.Lo != nil, n.Hi != nil, n.Step != nil}
	}
	return fmt.Sprintf("%T %v", node, detail)
}
