package analysis

import (
	"fmt"
	"strings"
)

// Methods returns a paragraph for a paper, which says what was run and how it was tested.
func (a *Analysis) Methods() string {
	program := strings.TrimSpace("Theseus " + a.options.Version)
	sentences := []string{
		fmt.Sprintf("The network was analysed with %s, with seed %d.", program, a.options.Seed),
		"The data had " + a.extent() + ".",
	}
	if kinds := kindWords(a.Graph.Kind()); len(kinds) > 0 {
		sentences = append(sentences, "The links were taken as "+listed(kinds)+".")
	}
	sentences = append(sentences, a.losses()...)
	return strings.Join(append(sentences, a.stepsMethod(), a.detectionMethod(), a.testMethod()), " ")
}

func (a *Analysis) stepsMethod() string {
	text := "Its own times gave " + counted(a.Graph.Len(), "step")
	if a.Steps.Window != "" {
		text = fmt.Sprintf("Time was cut into %s with the window %q", counted(a.Graph.Len(), "step"), a.Steps.Window)
		if tried := len(a.input.windows); tried > 1 {
			text += fmt.Sprintf(", which ranked first of %d tried on held-out rows", tried)
		}
	}
	if a.Steps.Step != "" {
		text += ", sliding by " + a.Steps.Step
	}
	if a.Steps.Origin != "" {
		text += ", counted from " + a.Steps.Origin
	}
	if a.Steps.KeepEmpty {
		text += "; empty steps were kept"
	}
	if a.Steps.Cumulative {
		text += "; each step also held all those before it"
	}
	return text + "."
}

func (a *Analysis) detectionMethod() string {
	text := "Communities were sought with " + a.methodName()
	if a.options.MethodArguments != "" {
		text += " (" + a.options.MethodArguments + ")"
	}
	if auto := a.Verdict.auto.data; a.Verdict.method == nil && auto.evidence != None {
		text += fmt.Sprintf(", which chose the detector %q", auto.method)
	}
	return text + "."
}

func (a *Analysis) testMethod() string {
	v := a.Verdict
	text := "The test was how much better groups predict held-out links than the nodes' degrees alone do, " +
		"in nats a link. "
	if v.method != nil {
		text += fmt.Sprintf("Over %d folds, %s gained %s. ", folds, a.methodName(), v.method.outcome())
	}
	return text + fmt.Sprintf("The groups of auto gained %s. The evidence for communities was graded %q.",
		v.auto.outcome(), v.Evidence)
}

func (t test) outcome() string {
	if t.shuffled == nil {
		return t.data.gainWords() + "; no shuffled copy was tested"
	}
	return fmt.Sprintf("%s, against %.2f on a copy with its pairs rewired at random", t.data.gainWords(), t.shuffled.Gain)
}
