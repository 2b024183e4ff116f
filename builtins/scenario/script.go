package scenario

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/scenario"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A script holds the calls that made a scenario, as source. With the same seed they make it again.
type script struct {
	lines     []string
	variables map[*scenario.Community]string
	uses      map[string]int // by the stem of a variable
}

func (s *script) addEvent(c *lang.Call, name string, params []lang.Param, after plantedList, result shape) {
	var arguments []string
	for i, p := range params {
		given := c.Argument(p.Name)
		if given == nil {
			continue
		}
		keyword := p.Name + "="
		if i == len(arguments) && i < slices.IndexFunc(params, func(p lang.Param) bool { return p.Name == "delay" }) {
			keyword = ""
		}
		arguments = append(arguments, keyword+s.source(given))
	}
	variables := make([]string, len(after))
	for i, planted := range after {
		variables[i] = s.newVariable(planted)
	}
	target := strings.Join(variables, ", ")
	if result == asList {
		target = "[" + target + "]"
	}
	s.lines = append(s.lines, fmt.Sprintf("%s = s.%s(%s)", target, name, strings.Join(arguments, ", ")))
}

func (s *script) addNode(name starlark.Value) {
	argument := ""
	if name != nil {
		argument = s.source(name)
	}
	s.lines = append(s.lines, "s.create_node("+argument+")")
}

var plainWord = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9]{0,19}$`)

// newVariable names a community after its label. The number keeps it apart from the keywords,
// and from earlier communities of that label, which may still serve as triggers.
func (s *script) newVariable(c *scenario.Community) string {
	if s.uses == nil {
		s.variables, s.uses = map[*scenario.Community]string{}, map[string]int{}
	}
	stem := "com"
	if plainWord.MatchString(c.Label()) {
		stem = c.Label()
	}
	s.uses[stem]++
	s.variables[c] = fmt.Sprintf("%s_%d", stem, s.uses[stem])
	return s.variables[c]
}

// source writes an argument that an event has accepted. Whatever is iterable becomes a list.
func (s *script) source(v starlark.Value) string {
	if p, isPlanted := v.(plantedValue); isPlanted && s.variables[p.community] != "" {
		return s.variables[p.community]
	}
	iterable, isList := v.(starlark.Iterable)
	if !isList {
		return lang.Repr(v)
	}
	var items []string
	for item := range starlark.Elements(iterable) {
		items = append(items, s.source(item))
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "Scenario.script", Source: bind.Ours, Example: exampleScenario + "print(s.script())\ns.run()",
		Doc: "Returns the text that write saves: a script that declares the same scenario as s, and runs it.",
		Run: bind.Method(func(_ *lang.Call, s *scenarioValue) (starlark.Value, error) { return starlark.String(s.text()), nil }),
	})
}

func (s *scenarioValue) WriteTo(_ *lang.Call, out *bind.Output) error {
	if out.Format != "star" {
		return out.UnknownFormat("a Scenario", "star")
	}
	return out.File(out.Path, func(w io.Writer) error {
		_, err := io.WriteString(w, s.text())
		return err
	})
}

func (s *scenarioValue) text() string {
	settings := fmt.Sprintf("alpha=%v, beta=%v, noise=%v", s.model.Alpha, s.model.Beta, s.model.Noise)
	if s.model.External == scenario.ExternalByDegree {
		settings += fmt.Sprintf(", external_degree=%v", s.model.ExternalDegree)
	}
	if s.model.EdgesPerStep > 1 {
		settings += fmt.Sprintf(", edges_per_step=%d", s.model.EdgesPerStep)
	}
	if s.variant != "paper" {
		settings += fmt.Sprintf(", variant=%q", s.variant)
	}
	return fmt.Sprintf("# A scenario of Theseus. Another script can load s, graph and truth from it.\n\n"+
		"s = Scenario(%s%s, seed=%d)\n%s\n\ngraph, truth = s.run()\n",
		settings, s.describeOptions(), s.seed, strings.Join(s.script.lines, "\n"))
}
