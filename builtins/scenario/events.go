package scenario

import (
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
	*scenario.Scenario
	value  *scenarioValue
	when   scenario.When
	inputs plantedList
}

// A shape is how an event returns its communities.
type shape int

const (
	asOne shape = iota
	asPair
	asList
)

func declareEvent(name, doc, example string, result shape, run func(*eventCall) (plantedList, error), params ...lang.Param) {
	bind.Registry.Add(lang.Builtin{
		Name: "Scenario." + name, Aliases: []string{name}, Doc: doc, Source: bind.Cazabet2020 + ", section 3.1 and appendix A",
		Example: exampleScenario + example + "\nprint(s.run())",
		Params: append(params,
			lang.Param{Name: "delay", Type: lang.IntFrom(0), Default: 0, Doc: "Steps to wait once the inputs and triggers are ready."},
			lang.Param{Name: "triggers", Type: plantedListType, Default: lang.None, Doc: "Communities that must be ready first."},
			lang.Param{Name: "t", Type: lang.IntFrom(0), Default: 0, Doc: "The earliest step at which the event may start."}),
		Run: func(c *lang.Call) (starlark.Value, error) {
			s, err := scenarioToChange(c)
			if err != nil {
				return nil, err
			}
			e := &eventCall{Call: c, Scenario: s.scenario, value: s, when: scenario.When{
				Delay: c.Int("delay"), Earliest: c.Int("t"), Triggers: lang.Arg[plantedList](c, "triggers"), Origin: eventOrigin{c.Position(), name},
			}}
			after, err := run(e)
			if err != nil {
				return nil, err
			}
			e.record(name, after)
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
	e.value.events = append(e.value.events, line)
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
	sizesType  = lang.ListOf[int]("a list of sizes, each 1 or more", lang.IntFrom(1))
	nodesType  = lang.ListOf[[]int]("a list of node lists", lang.ListOf[int]("a list of nodes", plantedNodeType))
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
		return lang.Param{Name: "n", Aliases: []string{alias}, Type: lang.IntFrom(1), Doc: "How many nodes."}
	}
	wait := lang.Param{Name: "wait_step", Type: lang.IntFrom(0), Default: 1, Doc: "The delay between one node and the next."}

	declareEvent("INITIALIZE", "Creates communities that are whole at step 0, and returns them as a list.", `c, d = s.INITIALIZE([4, 4])`, asList,
		func(e *eventCall) (plantedList, error) {
			labels, err := e.labelsOf(e.Value("labels"))
			if err != nil {
				return nil, err
			}
			return e.Initialize(e.Context(), lang.Arg[[]int](e.Call, "sizes"), labels, e.when)
		},
		lang.Param{Name: "sizes", Type: sizesType, Doc: "How many nodes each has."},
		lang.Param{Name: "labels", Type: labelsType, Default: lang.None, Doc: "One for each size; new ones by default."})
	declareEvent("BIRTH", "Builds a community of new nodes, and returns it.", `c = s.BIRTH(5, "C", delay=10)`, asOne,
		func(e *eventCall) (plantedList, error) {
			label, err := e.labelOf(e.Value("label"))
			if err != nil {
				return nil, err
			}
			return one(e.Birth(e.Context(), e.Int("size"), label, e.when))
		}, lang.Param{Name: "size", Type: lang.IntFrom(1), Doc: "How many nodes."}, label("name"))
	declareEvent("DEATH", "Removes a community and its nodes. The result can be a trigger.", `s.BIRTH(5, triggers=s.DEATH(a))`, asOne,
		func(e *eventCall) (plantedList, error) { return one(e.Death(e.Context(), e.input("com"), e.when)) }, com())
	declareEvent("MERGE", "Unites communities, and returns the result.", `s.MERGE([a, b], b.label(), delay=10)`, asOne,
		func(e *eventCall) (plantedList, error) {
			label, err := e.labelOf(e.Value("label"))
			if err != nil {
				return nil, err
			}
			return one(e.Merge(e.Context(), e.inputList("coms"), label, e.when))
		}, lang.Param{Name: "coms", Aliases: []string{"toMerge"}, Type: plantedListType, Doc: "The communities to unite."}, label("merged"))
	declareEvent("SPLIT", "Divides a community's nodes at random, and returns the parts as a list. Labels and sizes may come in either order.",
		`big, small = s.SPLIT(b, ["B", "C"], [6, 3])`, asList, split, com("toSplit"),
		lang.Param{Name: "labels", Aliases: []string{"newComs"}, Type: labelsType, Default: lang.None, Doc: "One for each part; new ones by default."},
		lang.Param{Name: "sizes", Type: lang.Of[starlark.Value](sizesType.Name), Default: lang.None, Doc: "Required. They must add up to the community's size."})
	declareEvent("ASSIGN", "Replaces any communities by any others, and returns those as a list. Nodes in no result leave the graph. Nodes and labels may come in either order.",
		`s.ASSIGN([a], [a.nodes()[1:] + [s.create_node()]], ["A"])`, asList, assign,
		lang.Param{Name: "before", Aliases: []string{"comsBefore"}, Type: plantedListType, Doc: "The communities to replace; there may be none."},
		lang.Param{Name: "nodes", Aliases: []string{"splittingOut"}, Type: lang.Of[starlark.Value](nodesType.Name), Default: lang.None, Doc: "Required. The nodes of each result."},
		lang.Param{Name: "labels", Aliases: []string{"comsAfter"}, Type: labelsType, Default: lang.None, Doc: "One for each result; new ones by default."})
	declareEvent("THESEUS", "Replaces a community's nodes one by one, then builds another community of the old ones. It returns (the ship in the harbour, the rebuilt ship).",
		`ship, rebuilt = s.THESEUS(a, delay=5)`, asPair,
		func(e *eventCall) (plantedList, error) {
			c, count := e.input("com"), e.Int("nodes")
			if !e.Has("nodes") {
				count = c.Len()
			}
			e.value.intLabels = false
			return two(e.Theseus(e.Context(), c, count, e.Int("wait_step"), e.when))
		}, com("theComTh"), lang.Param{Name: "nodes", Aliases: []string{"nbNodes"}, Type: lang.IntFrom(1), Default: lang.None, Doc: "How many nodes to replace; all by default."}, wait)
	declareEvent("RESURGENCE", "Makes a community die and come back with its nodes, label and edges, and returns it.", `a = s.RESURGENCE(a, death_period=5)`, asOne,
		func(e *eventCall) (plantedList, error) {
			return one(e.Resurgence(e.Context(), e.input("com"), e.Int("death_period"), e.when))
		}, com("theComTh"), lang.Param{Name: "death_period", Type: lang.IntFrom(0), Default: 20, Doc: "The delay between its death and its return."})
	declareEvent("CONTINUE", "Leaves a community as it is, so that time passes, and returns it.", `a = s.CONTINUE(a, delay=30)`, asOne,
		func(e *eventCall) (plantedList, error) { return one(e.Continue(e.Context(), e.input("com"), e.when)) }, com())
	declareEvent("GROW_ITERATIVE", "Adds new nodes to a community one by one, and returns it.", `a = s.GROW_ITERATIVE(a, 3)`, asOne,
		func(e *eventCall) (plantedList, error) {
			return one(e.Grow(e.Context(), e.input("com"), e.Int("n"), e.Int("wait_step"), e.when))
		}, com(), n("nb_nodes2Add"), wait)
	declareEvent("SHRINK_ITERATIVE", "Removes random nodes of a community from the graph one by one, and returns it.", `b = s.SHRINK_ITERATIVE(b, 3)`, asOne,
		func(e *eventCall) (plantedList, error) {
			return one(e.Shrink(e.Context(), e.input("com"), e.Int("n"), e.Int("wait_step"), e.when))
		}, com(), n("nb_nodes2remove"), wait)
	declareEvent("MIGRATE_ITERATIVE", "Moves random nodes from one community to another one by one, and returns (source, target).", `b, a = s.MIGRATE_ITERATIVE(b, a, 3)`, asPair,
		func(e *eventCall) (plantedList, error) {
			return two(e.Migrate(e.Context(), e.input("source"), e.input("target"), e.Int("n"), e.Int("wait_step"), e.when))
		},
		lang.Param{Name: "source", Aliases: []string{"comFrom"}, Type: plantedType, Doc: "The community that loses nodes."},
		lang.Param{Name: "target", Aliases: []string{"comTo"}, Type: plantedType, Doc: "The community that gains them."}, n("nbNodes"), wait)

	bind.Registry.Add(lang.Builtin{
		Name: "Scenario.create_node", Aliases: []string{"create_node"}, Source: bind.Cazabet2020 + ", appendix A",
		Doc:     "Returns a new node, which joins the graph when ASSIGN puts it in a community.",
		Example: exampleScenario + "s.ASSIGN([a], [a.nodes() + [s.create_node()]], [\"A\"])\nprint(s.run())",
		Run: func(c *lang.Call) (starlark.Value, error) {
			s, err := scenarioToChange(c)
			if err != nil {
				return nil, err
			}
			return starlark.MakeInt(int(s.scenario.CreateNode())), nil
		},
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
	labels, sizes, err := eitherOrder[[]int](e, "sizes", sizesType)
	if err != nil {
		return nil, err
	}
	return e.Split(e.Context(), e.input("com"), labels, sizes, e.when)
}

func assign(e *eventCall) (plantedList, error) {
	labels, lists, err := eitherOrder[[][]int](e, "nodes", nodesType)
	if err != nil {
		return nil, err
	}
	nodes := make([][]int32, len(lists))
	for i, list := range lists {
		for _, node := range list {
			nodes[i] = append(nodes[i], int32(node))
		}
	}
	return e.Assign(e.Context(), e.inputList("before"), nodes, labels, e.when)
}
