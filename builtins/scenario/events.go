package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/scenario"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

type plantedList = []*scenario.Community

// An eventCall is the declaration of one event.
type eventCall struct {
	*lang.Call
	value   *scenarioValue
	when    scenario.When
	inputs  plantedList
	options scenario.EventOptions
}

// A shape is how an event returns its communities.
type shape int

const (
	asOne shape = iota
	asPair
	asList
)

var timeParams = []lang.Param{
	{Name: "delay", Type: lang.IntFrom(0), Default: 0, Doc: "Steps to wait once the inputs and triggers are ready."},
	{Name: "triggers", Type: plantedListType, Default: lang.None, Doc: "Communities that must be ready first."},
	{Name: "t", Type: lang.IntFrom(0), Default: 0, Doc: "The earliest step at which the event may start."},
	{Name: "duration", Type: lang.IntFrom(1), Default: lang.None, KeywordOnly: true, Doc: "The steps that the whole event takes, in place of edges_per_step."},
}

func declareEvent(name, doc, example string, result shape, run func(*eventCall) (plantedList, error), params ...lang.Param) {
	// The keyword-only come last, so that the others keep their places.
	positional := len(params)
	if i := slices.IndexFunc(params, func(p lang.Param) bool { return p.KeywordOnly }); i >= 0 {
		positional = i
	}
	params = slices.Concat(params[:positional], timeParams, params[positional:])
	bind.Registry.Add(lang.Builtin{
		Name: "Scenario." + name, Aliases: []string{name}, Doc: doc, Source: bind.Cazabet2020 + ", section 3.1 and appendix A",
		Example: exampleScenario + example + "\nprint(s.run())",
		Params:  params,
		Run: func(c *lang.Call) (starlark.Value, error) {
			s, err := scenarioToChange(c)
			if err != nil {
				return nil, err
			}
			e := &eventCall{Call: c, value: s, when: scenario.When{
				Delay: c.Int("delay"), Earliest: c.Int("t"), Triggers: lang.Arg[plantedList](c, "triggers"), Origin: eventOrigin{c.Position(), name},
			}}
			e.options.Duration = c.Int("duration")
			intLabels := s.intLabels
			after, err := run(e)
			if err != nil {
				s.intLabels = intLabels // at the prompt, the scenario goes on as if the call had not been made
				return nil, err
			}
			e.record(name, after)
			s.script.addEvent(c, name, params, after, result)
			values := make(starlark.Tuple, len(after))
			for i, planted := range after {
				values[i] = plantedValue{planted, s}
			}
			switch result {
			case asOne:
				return values[0], nil
			case asPair:
				return values, nil
			}
			return starlark.NewList(values), nil
		},
	})
}

func scenarioToChange(c *lang.Call) (*scenarioValue, error) {
	s, isMethod := c.Receiver.(*scenarioValue)
	if !isMethod {
		var err error
		if s, err = myScenario(c); err != nil {
			return nil, fmt.Errorf("%w; write my_scenario. before the event's name", err)
		}
	}
	if s.frozen {
		return nil, errors.New("the cells of a sweep cannot change a scenario that they share; make a Scenario() inside the function")
	}
	return s, nil
}

// myScenario returns the scenario on which the bare names of events act. It is the
// predeclared one, unless the script has given that name to another scenario.
func myScenario(c *lang.Call) (*scenarioValue, error) {
	value, err := c.Variable("my_scenario")
	if s, ok := value.(*scenarioValue); ok {
		return s, nil
	}
	return c.Predeclared("my_scenario").(*scenarioValue), err
}

func (e *eventCall) record(name string, after plantedList) {
	describe := func(list plantedList) string {
		var parts []string
		for _, c := range list[:min(len(list), 8)] {
			if c.Len() > 0 {
				parts = append(parts, fmt.Sprintf("%s(%d)", c.Label(), c.Len()))
			} else {
				parts = append(parts, c.Label()+"(dead)")
			}
		}
		if len(list) > len(parts) {
			parts = append(parts, fmt.Sprintf("and %d more", len(list)-len(parts)))
		}
		return strings.Join(parts, " ")
	}
	line := strings.TrimSpace(name+" "+describe(e.inputs)) + " -> " + describe(after)
	if len(e.when.Triggers) > 0 {
		line += ", after " + describe(e.when.Triggers)
	}
	if e.when.Delay > 0 {
		line += fmt.Sprintf(", delay=%d", e.when.Delay)
	}
	if e.when.Earliest > 0 {
		line += fmt.Sprintf(", t=%d", e.when.Earliest)
	}
	if e.options.Duration > 0 {
		line += fmt.Sprintf(", duration=%d", e.options.Duration)
	}
	e.value.events = append(e.value.events, line)
}

// scenario returns the view that has the event's options, so it is called once they are set.
func (e *eventCall) scenario() *scenario.Scenario { return e.value.scenario.With(e.options) }

// wait is the wait_step. An event with a duration waits only if it is asked to.
func (e *eventCall) wait() int {
	if e.Has("duration") && !e.Given("wait_step") {
		return 0
	}
	return e.Int("wait_step")
}

func (e *eventCall) input(name string) *scenario.Community {
	e.inputs = append(e.inputs, lang.Arg[*scenario.Community](e.Call, name))
	return e.inputs[len(e.inputs)-1]
}

func (e *eventCall) inputList(name string) plantedList {
	e.inputs = lang.Arg[plantedList](e.Call, name)
	return e.inputs
}

// labelsOf gives nil for no list, and "" for a None in it.
func (e *eventCall) labelsOf(given starlark.Value) ([]string, error) {
	if given == nil || given == starlark.None {
		e.value.intLabels = false
		return nil, nil
	}
	values, err := bind.Items(given, "a list of labels")
	labels := make([]string, len(values))
	for i := 0; i < len(values) && err == nil; i++ {
		labels[i], err = e.labelOf(values[i])
	}
	return labels, err
}

func (e *eventCall) labelOf(given starlark.Value) (string, error) {
	if given == nil || given == starlark.None {
		e.value.intLabels = false
		return "", nil
	}
	label, err := bind.NameType.Check(nil, given)
	if err != nil {
		return "", fmt.Errorf("label: %w", err)
	}
	e.value.intLabels = e.value.intLabels && given.Type() == "int"
	return fmt.Sprint(label), nil
}

func one(c *scenario.Community, err error) (plantedList, error)    { return plantedList{c}, err }
func two(a, b *scenario.Community, err error) (plantedList, error) { return plantedList{a, b}, err }

var (
	labelType  = lang.Of[starlark.Value]("a string or an integer")
	labelsType = lang.Of[starlark.Value]("a list of labels")
)

func init() {
	com := func(aliases ...string) lang.Param {
		return lang.Param{Name: "com", Aliases: aliases, Type: plantedType, Doc: "The community, which no other event may use."}
	}
	label := func(alias string) lang.Param {
		return lang.Param{Name: "label", Aliases: []string{alias}, Type: labelType, Default: lang.None, Doc: "The label of the result; a new one by default."}
	}
	n := func(alias string) lang.Param {
		return lang.Param{Name: "n", Aliases: []string{alias}, Type: batchType, Doc: "How many nodes, or their names in order."}
	}
	wait := lang.Param{Name: "wait_step", Type: lang.IntFrom(0), Default: 1, Doc: "The delay between one node and the next. With a duration, there is none unless it is given."}

	declareEvent("INITIALIZE", "Creates communities that are whole at step 0, and returns them as a list. They stay so for a duration.", `c, d = s.INITIALIZE([4, ["Ann", "Bo", "Cy"]])`, asList,
		func(e *eventCall) (plantedList, error) {
			labels, err := e.labelsOf(e.Value("labels"))
			if err != nil {
				return nil, err
			}
			sizes, err := e.sizesOf(lang.Arg[[]batch](e.Call, "sizes"), &e.options.Arriving)
			if err != nil {
				return nil, err
			}
			return e.scenario().Initialize(e.Context(), sizes, labels, e.when)
		},
		lang.Param{Name: "sizes", Type: sizesType, Doc: "For each, how many nodes it has, or their names."},
		lang.Param{Name: "labels", Type: labelsType, Default: lang.None, Doc: "One for each size; new ones by default."})
	declareEvent("BIRTH", "Builds a community of new nodes, and returns it.", `c = s.BIRTH(5, "C", delay=10)`, asOne,
		func(e *eventCall) (plantedList, error) {
			label, err := e.labelOf(e.Value("label"))
			if err != nil {
				return nil, err
			}
			size := e.count("size", &e.options.Arriving)
			return one(e.scenario().Birth(e.Context(), size, label, e.when))
		}, lang.Param{Name: "size", Type: batchType, Doc: "How many nodes, or their names. A node that has left may come back."}, label("name"))
	declareEvent("DEATH", "Removes a community and its nodes. The result can be a trigger.", `s.BIRTH(5, triggers=s.DEATH(a))`, asOne,
		func(e *eventCall) (plantedList, error) {
			return one(e.scenario().Death(e.Context(), e.input("com"), e.when))
		}, com())
	declareEvent("MERGE", "Unites communities, and returns the result.", `s.MERGE([a, b], b.label(), delay=10)`, asOne,
		func(e *eventCall) (plantedList, error) {
			label, err := e.labelOf(e.Value("label"))
			if err != nil {
				return nil, err
			}
			return one(e.scenario().Merge(e.Context(), e.inputList("coms"), label, e.when))
		}, lang.Param{Name: "coms", Aliases: []string{"toMerge"}, Type: plantedListType, Doc: "The communities to unite."}, label("merged"))
	declareEvent("SPLIT", "Divides a community's nodes, and returns the parts as a list. Labels and sizes may come in either order.",
		`big, small = s.SPLIT(b, ["B", "C"], [6, 3])`, asList, split, com("toSplit"),
		lang.Param{Name: "labels", Aliases: []string{"newComs"}, Type: labelsType, Default: lang.None, Doc: "One for each part; new ones by default."},
		lang.Param{Name: "sizes", Type: lang.Of[starlark.Value](sizesType.Name), Default: lang.None, Doc: "Required. For each part, the names of its nodes, or how many of the others it takes at random. Together they take all."})
	declareEvent("ASSIGN", "Replaces any communities by any others, and returns those as a list. Nodes in no result leave the graph. Nodes and labels may come in either order.",
		`s.ASSIGN([a], [a.nodes()[1:] + [s.create_node()]], ["A"])`, asList, assign,
		lang.Param{Name: "before", Aliases: []string{"comsBefore"}, Type: plantedListType, Doc: "The communities to replace; there may be none."},
		lang.Param{Name: "nodes", Aliases: []string{"splittingOut"}, Type: lang.Of[starlark.Value](nodesType.Name), Default: lang.None, Doc: "Required. The nodes of each result."},
		lang.Param{Name: "labels", Aliases: []string{"comsAfter"}, Type: labelsType, Default: lang.None, Doc: "One for each result; new ones by default."})
	declareEvent("THESEUS", "Replaces a community's nodes one by one, then builds another community of the old ones. It returns (the ship in the harbour, the rebuilt ship).",
		`ship, rebuilt = s.THESEUS(a, delay=5)`, asPair,
		func(e *eventCall) (plantedList, error) {
			c, count := e.input("com"), e.count("nodes", &e.options.Leaving)
			e.options.Arriving, e.options.RebuildSteps = lang.Arg[[]string](e.Call, "newcomers"), e.Int("rebuild")
			var err error
			if e.options.RebuiltLabel, err = e.labelOf(e.Value("label")); err != nil {
				return nil, err
			}
			return two(e.scenario().Theseus(e.Context(), c, cmp.Or(count, len(e.options.Arriving), c.Len()), e.wait(), e.when))
		}, com("theComTh"),
		lang.Param{Name: "nodes", Aliases: []string{"nbNodes"}, Type: batchType, Default: lang.None, Doc: "How many nodes to replace, or their names in order; by default all, or one for each newcomer."}, wait,
		lang.Param{Name: "newcomers", Type: namesType, Default: lang.None, KeywordOnly: true, Doc: "The names of the new nodes, in order."},
		lang.Param{Name: "label", Type: labelType, Default: lang.None, KeywordOnly: true, Doc: "The label of the rebuilt ship; LABEL_rebuilt by default."},
		lang.Param{Name: "rebuild", Type: lang.IntFrom(1), Default: lang.None, KeywordOnly: true, Doc: "The steps that rebuilding takes; by default the last fifth of a duration."})
	declareEvent("RESURGENCE", "Makes a community die and come back with its nodes, label and edges, and returns it.", `a = s.RESURGENCE(a, death_period=5)`, asOne,
		func(e *eventCall) (plantedList, error) {
			period := e.Int("death_period")
			if e.Has("duration") && !e.Given("death_period") {
				period = e.Int("duration") / 3
			}
			return one(e.scenario().Resurgence(e.Context(), e.input("com"), period, e.when))
		}, com("theComTh"), lang.Param{
			Name: "death_period", Type: lang.IntFrom(0), Default: 20,
			Doc: "The delay between its death and its return. It is part of a duration, and then a third of it unless it is given.",
		})
	declareEvent("CONTINUE", "Leaves a community as it is, so that time passes, and returns it.", `a = s.CONTINUE(a, delay=30)`, asOne,
		func(e *eventCall) (plantedList, error) {
			return one(e.scenario().Continue(e.Context(), e.input("com"), e.when))
		}, com())
	declareEvent("GROW_ITERATIVE", "Adds new nodes to a community one by one, and returns it.", `a = s.GROW_ITERATIVE(a, 3)`, asOne,
		func(e *eventCall) (plantedList, error) {
			count := e.count("n", &e.options.Arriving)
			return one(e.scenario().Grow(e.Context(), e.input("com"), count, e.wait(), e.when))
		}, com(), n("nb_nodes2Add"), wait)
	declareEvent("SHRINK_ITERATIVE", "Removes random or named nodes of a community from the graph one by one, and returns it.", `b = s.SHRINK_ITERATIVE(b, 3)`, asOne,
		func(e *eventCall) (plantedList, error) {
			count := e.count("n", &e.options.Leaving)
			return one(e.scenario().Shrink(e.Context(), e.input("com"), count, e.wait(), e.when))
		}, com(), n("nb_nodes2remove"), wait)
	declareEvent("MIGRATE_ITERATIVE", "Moves random or named nodes from one community to another one by one, and returns (source, target).", `b, a = s.MIGRATE_ITERATIVE(b, a, 3)`, asPair,
		func(e *eventCall) (plantedList, error) {
			count := e.count("n", &e.options.Leaving)
			return two(e.scenario().Migrate(e.Context(), e.input("source"), e.input("target"), count, e.wait(), e.when))
		},
		lang.Param{Name: "source", Aliases: []string{"comFrom"}, Type: plantedType, Doc: "The community that loses nodes."},
		lang.Param{Name: "target", Aliases: []string{"comTo"}, Type: plantedType, Doc: "The community that gains them."}, n("nbNodes"), wait)

	bind.Registry.Add(lang.Builtin{
		Name: "Scenario.create_node", Aliases: []string{"create_node"}, Source: bind.Cazabet2020 + ", appendix A",
		Doc:     "Returns a new node, which joins the graph when ASSIGN puts it in a community.",
		Example: exampleScenario + "s.ASSIGN([a], [a.nodes() + [s.create_node()]], [\"A\"])\nprint(s.run())",
		Params:  []lang.Param{{Name: "name", Type: bind.NameType, Default: lang.None, Doc: "A name that no node has yet; a number by default."}},
		Run:     createNode,
	})
}

// eitherOrder returns the labels and the other of two arguments, which the paper
// and the authors' library pass in opposite orders. They are swapped if only the
// labels fit the other's type.
func eitherOrder[T any](e *eventCall, name string, of lang.Type) (labels []string, other T, err error) {
	labelsGiven, otherGiven := e.Value("labels"), e.Value(name)
	fits := func(v starlark.Value) bool {
		_, err := of.Convert(e.Call, v)
		return v != nil && err == nil
	}
	isLabels := func(v starlark.Value) bool {
		list, _ := bind.Items(v, "")
		return slices.ContainsFunc(list, func(item starlark.Value) bool { return item.Type() == "string" })
	}
	if !fits(otherGiven) && fits(labelsGiven) || otherGiven != nil && isLabels(otherGiven) && labelsGiven != nil && !isLabels(labelsGiven) {
		labelsGiven, otherGiven = otherGiven, labelsGiven
	}
	if otherGiven == nil {
		return nil, other, fmt.Errorf("missing argument for %s", name)
	}
	converted, err := of.Check(e.Call, otherGiven)
	if err != nil {
		return nil, other, fmt.Errorf("%s: %w", name, err)
	}
	other, _ = converted.(T)
	labels, err = e.labelsOf(labelsGiven)
	return labels, other, err
}

func split(e *eventCall) (plantedList, error) {
	labels, parts, err := eitherOrder[[]batch](e, "sizes", sizesType)
	if err != nil {
		return nil, err
	}
	sizes, err := e.sizesOf(parts, &e.options.Leaving)
	if err != nil {
		return nil, err
	}
	return e.scenario().Split(e.Context(), e.input("com"), labels, sizes, e.when)
}

func assign(e *eventCall) (plantedList, error) {
	labels, lists, err := eitherOrder[[][]string](e, "nodes", nodesType)
	if err != nil {
		return nil, err
	}
	nodes := make([][]int32, len(lists))
	for i, list := range lists {
		for _, name := range list {
			node, exists := e.value.scenario.FindNode(name)
			if !exists {
				return nil, fmt.Errorf("node %v does not exist in this scenario; create_node makes one", nodeValue(name))
			}
			nodes[i] = append(nodes[i], node)
		}
	}
	return e.scenario().Assign(e.Context(), e.inputList("before"), nodes, labels, e.when)
}
