package python

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/detect"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A declaration is a builtin, under its name or an alias, or a module or type that has no builtin.
type declaration struct {
	name, help string
	builtin    *lang.Builtin
}

// declared lists the registry. A module or a type comes before its members.
func declared(r *lang.Registry) []declaration {
	byName := map[string]*lang.Builtin{}
	for _, b := range r.Builtins() {
		for _, name := range append([]string{b.Name}, b.Aliases...) {
			byName[name] = b
		}
	}
	var all []declaration
	for _, name := range r.HelpNames() {
		if name != "math" && name != "json" { // Python has its own
			help, _ := r.Help(name) // it knows each of its names
			all = append(all, declaration{name, help, byName[name]})
		}
	}
	return all
}

func isType(name string) bool {
	return name[0] >= 'A' && name[0] <= 'Z' && name != strings.ToUpper(name) && !strings.Contains(name, ".")
}

// kind is "type", "module", "property" or "function".
func (d declaration) kind() string {
	switch {
	case isType(d.name):
		return "type"
	case d.builtin == nil:
		return "module"
	case d.builtin.Property:
		return "property"
	}
	return "function"
}

// declarations returns (name, kind, help, parameters) for each. A parameter is (name, keyword
// only), and then its default if it has one. The parameters are None if there is nothing to call.
func declarations(task *lang.Task, _ starlark.Tuple) (starlark.Value, error) {
	return bind.ListOf(declared(task.Config().Registry), func(d declaration) starlark.Value {
		parameters := starlark.Value(starlark.None)
		if d.builtin != nil {
			parameters = bind.ListOf(d.builtin.Params, func(p lang.Param) starlark.Value {
				parameter := starlark.Tuple{starlark.String(p.Name), starlark.Bool(p.KeywordOnly)}
				if p.DefaultValue() != nil {
					return append(parameter, p.DefaultValue())
				}
				return parameter
			})
		}
		return starlark.Tuple{starlark.String(d.name), starlark.String(d.kind()), starlark.String(d.help), parameters}
	}), nil
}

const stubImports = `# Made from the registry of builtins.
import os as _os
from typing import Any, Literal

import theseus_bench as _th
`

const packageStub = `from theseus_bench._engine import EngineError as EngineError, Error as Error, Note as Note, restart as restart
from theseus_bench._values import Value as Value
`

// Stubs returns the package's type stubs, by the names of their files.
func Stubs(r *lang.Registry) map[string]string {
	const root = "__init__.pyi"
	stubs, classes := map[string]string{root: stubImports + packageStub}, map[string]string{}
	var types []string
	for _, d := range declared(r) {
		owner, member, isMember := strings.Cut(d.name, ".")
		switch {
		case d.kind() == "module":
			stubs[root] += fmt.Sprintf("from theseus_bench import %s as %[1]s\n", d.name)
			stubs[d.name+".pyi"] = docstring(d.help, "") + stubImports
		case d.kind() == "type":
			types, classes[d.name] = append(types, d.name), docstring(d.help, "    ")
			if d.builtin != nil {
				classes[d.name] += d.stub("__init__", "    ")
			}
		case !isMember:
			stubs[root] += d.stub(d.name, "")
		case isType(owner):
			classes[owner] += d.stub(member, "    ")
		default:
			stubs[owner+".pyi"] += d.stub(member, "")
		}
	}
	for _, name := range types {
		stubs[root] += fmt.Sprintf("\nclass %s(Value):\n%s", name, classes[name])
	}
	return stubs
}

func docstring(help, indent string) string {
	escaped := strings.NewReplacer(`\`, `\\`, `"""`, `\"\"\"`, "\n", "\n"+indent).Replace(help)
	return indent + `"""` + escaped + "\"\"\"\n"
}

// stub declares a function or, if it is indented, a member of a class.
func (d declaration) stub(name, indent string) string {
	var parts []string
	decorator, result := "", d.result()
	switch {
	case d.builtin.Property && indent == "":
		return "\n" + name + ": Any\n"
	case d.builtin.Property:
		decorator = indent + "@property\n"
	case name == "__init__":
		result = "None"
	}
	if indent != "" {
		parts = append(parts, "self")
	}
	starred := false
	for _, p := range d.builtin.Params {
		if p.KeywordOnly && !starred {
			parts = append(parts, "*")
		}
		starred = starred || p.KeywordOnly || p.Name[0] == '*'
		parts = append(parts, parameterStub(p))
	}
	return fmt.Sprintf("\n%s%sdef %s(%s) -> %s:\n%s",
		decorator, indent, name, strings.Join(parts, ", "), result, docstring(d.help, indent+"    "))
}

// annotations match the words in which the reference says what a parameter takes. Any other takes Any.
var annotations = []struct {
	words  *regexp.Regexp
	python string
}{
	{regexp.MustCompile(`^True or False$`), "bool"},
	{regexp.MustCompile(`^a string$`), "str | _os.PathLike[str]"},
	{regexp.MustCompile(`^an integer( from \S+ to \S+|, \S+ or more)?$`), "int"},
	{regexp.MustCompile(`^a (finite )?number( from \S+ to \S+|, \S+ or more| above \S+)?$`), "float"},
	{regexp.MustCompile(`^("[^"]*"(, | or |$))+$`), "Literal[…]"},
}

func parameterStub(p lang.Param) string {
	annotation := "Any"
	for _, a := range annotations {
		// Python may give data for a path, and a function for the name of one.
		if a.words.MatchString(p.Type.Name) && p.Name != "path" && p.Name != "function" {
			annotation = strings.Replace(a.python, "…", strings.Replace(p.Type.Name, `" or "`, `", "`, 1), 1)
		}
	}
	switch value := p.DefaultValue(); {
	case value == nil || p.Name[0] == '*':
		return p.Name + ": " + annotation
	case value == starlark.None && annotation != "Any":
		annotation += " | None"
	}
	return p.Name + ": " + annotation + " = ..."
}

// results are the types that builtins return, which the registry does not say. Any other returns Any.
var results = map[string]string{
	"read_graph": "Graph", "Stream.graph": "Graph", "read_stream": "Stream", "read_communities": "Communities",
	"read_table": "Table", "compare": "Table", "sweep": "Table", "analyze": "Analysis",
}

func (d declaration) result() string {
	switch {
	case results[d.name] != "":
		return "_th." + results[d.name]
	case strings.HasPrefix(d.name, "plot."):
		return "_th.Figure"
	case detect.Find(d.builtin.Name) != nil:
		return "_th.Communities"
	}
	return "Any"
}
