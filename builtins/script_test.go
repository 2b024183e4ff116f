package builtins

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// testRegistry adds to the product's builtins those that test scripts use:
//
//	assert.eq(x, y), ne, lt, true(x), contains(xs, x), near(x, y, tolerance=1e-9), fails(fn, pattern)
//	shared(path)        the path of a file of the shared material; skips the test without it
//	save(path, text)    writes a file under the output folder, and returns its path
//	contents(path)      reads a file
//	execute(text)       runs a script, and returns its globals as a dict
//	notes()             what has been noted on standard error since the last call
func testRegistry(t *testing.T, out string, notes *strings.Builder) *lang.Registry {
	r := lang.NewRegistry()
	own := r.HelpNames()
	for _, b := range bind.Registry.Builtins() {
		if !slices.Contains(own, b.Name) {
			r.Add(*b)
		}
	}
	add := func(name string, run func(args []starlark.Value, c *lang.Call) (starlark.Value, error)) {
		r.Add(lang.Builtin{Name: name, Params: []lang.Param{{Name: "*args"}, {Name: "**kwargs"}}, Run: func(c *lang.Call) (starlark.Value, error) {
			for _, keyword := range c.Keywords {
				c.Rest = append(c.Rest, keyword[1])
			}
			return run(c.Rest, c)
		}})
	}
	check := func(name string, holds func(args []starlark.Value) (bool, error)) {
		add("assert."+name, func(args []starlark.Value, c *lang.Call) (starlark.Value, error) {
			if ok, err := holds(args); !ok || err != nil {
				t.Errorf("%v: assert.%s%v failed %v", c.Position(), name, starlark.Tuple(args), err)
			}
			return starlark.None, nil
		})
	}
	for name, op := range map[string]syntax.Token{"eq": syntax.EQL, "ne": syntax.NEQ, "lt": syntax.LT} {
		check(name, func(args []starlark.Value) (bool, error) { return starlark.Compare(op, args[0], args[1]) })
	}
	check("true", func(args []starlark.Value) (bool, error) { return bool(args[0].Truth()), nil })
	check("contains", func(args []starlark.Value) (bool, error) {
		found, err := starlark.Binary(syntax.IN, args[1], args[0])
		return found == starlark.True, err
	})
	check("near", func(args []starlark.Value) (bool, error) {
		x, isNumber := starlark.AsFloat(args[0])
		y, _ := starlark.AsFloat(args[1])
		tolerance, _ := starlark.AsFloat(append(args, starlark.Float(1e-9))[2])
		return isNumber && math.Abs(x-y) <= tolerance, nil
	})
	add("assert.fails", func(args []starlark.Value, c *lang.Call) (starlark.Value, error) {
		if _, err := c.Apply(args[0]); err == nil || !regexp.MustCompile(lang.Str(args[1])).MatchString(err.Error()) {
			t.Errorf("%v: got error %v, want %v", c.Position(), err, args[1])
		}
		return starlark.None, nil
	})
	add("shared", func(args []starlark.Value, _ *lang.Call) (starlark.Value, error) {
		if _, err := os.Stat(sharedFolder); err != nil {
			return nil, errNoShared
		}
		return starlark.String(filepath.Join(sharedFolder, lang.Str(args[0]))), nil
	})
	add("save", func(args []starlark.Value, _ *lang.Call) (starlark.Value, error) {
		path := filepath.Join(out, lang.Str(args[0]))
		text := lang.Str(args[1])
		if raw, ok := args[1].(starlark.Bytes); ok {
			text = string(raw)
		}
		return starlark.String(path), errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666))
	})
	add("contents", func(args []starlark.Value, _ *lang.Call) (starlark.Value, error) {
		data, err := os.ReadFile(lang.Str(args[0]))
		return starlark.String(data), err
	})
	add("execute", func(args []starlark.Value, c *lang.Call) (starlark.Value, error) {
		return c.Apply(starlark.NewBuiltin("execute", func(thread *starlark.Thread, _ *starlark.Builtin, _ starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			predeclared := starlark.StringDict{"Scenario": c.Predeclared("Scenario"), "generate": c.Predeclared("generate")}
			globals, err := starlark.ExecFileOptions(&syntax.FileOptions{}, thread, "written.star", lang.Str(args[0]), predeclared)
			dict := new(starlark.Dict)
			for name, value := range globals {
				err = errors.Join(err, dict.SetKey(starlark.String(name), value))
			}
			return dict, err
		}))
	})
	add("notes", func([]starlark.Value, *lang.Call) (starlark.Value, error) {
		defer notes.Reset()
		return starlark.String(notes.String()), nil
	})
	return r
}

const sharedFolder = "../../shared"

var errNoShared = errors.New("the shared material is not beside the repository")

func runScript(t *testing.T, name string, script []byte) {
	t.Helper()
	out, notes := t.TempDir(), new(strings.Builder)
	interpreter, err := lang.New(lang.Config{Registry: testRegistry(t, out, notes), Host: &bind.Host{Out: out, AllowExec: true}, Notes: notes, Output: t.Output()})
	if err == nil {
		err = interpreter.Run(t.Context(), name, script)
	}
	if errors.Is(err, errNoShared) {
		t.Skip(errNoShared)
	} else if err != nil {
		t.Error(err)
	}
}

var longScripts = []string{"reference.star", "greene_claims.star", "persistent.star", "figures.star", "files_school.star", "twin_labelled.star"}

func TestScripts(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.star")
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			if testing.Short() && slices.Contains(longScripts, filepath.Base(file)) {
				t.Skip("it takes minutes under the race detector")
			}
			t.Parallel()
			script, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			runScript(t, file, script)
		})
	}
}

func TestEveryBuiltinIsDocumentedAndItsExampleRuns(t *testing.T) {
	for _, b := range bind.Registry.Builtins() {
		t.Run(b.Name, func(t *testing.T) {
			t.Parallel()
			if !strings.HasSuffix(b.Doc, ".") || b.Source == "" {
				t.Error("it lacks a doc sentence or a source")
			}
			for _, p := range b.Params {
				if !strings.HasSuffix(p.Doc, ".") || p.Type.Name == "" {
					t.Errorf("parameter %s lacks a doc sentence or a range", p.Name)
				}
			}
			if !strings.Contains(b.Example, b.Name[strings.LastIndex(b.Name, ".")+1:]) {
				t.Error("its example does not use it")
			}
			interpreter, err := lang.New(lang.Config{Registry: bind.Registry, Host: &bind.Host{Out: t.TempDir(), AllowExec: true}})
			if err == nil {
				err = interpreter.Run(t.Context(), "example", []byte(b.Example))
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}
