package analysis

import (
	"fmt"
	"strings"

	"github.com/theseus-bench/theseus/core/graph"
)

// Methods returns a paragraph for a paper, which says what was run and how it was tested.
// It cites the works that this run used.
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
	return strings.Join(append(sentences, a.stepsMethod(), a.detectionMethod(), a.testMethod()), " ") + a.findingsMethod()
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
	works := a.options.MethodWorks
	if a.options.MethodArguments != "" {
		text += " (" + a.options.MethodArguments + ")"
	}
	if chosen := a.Verdict.chosen; a.options.Method == nil && a.Verdict.Evidence != None {
		text, works = text+fmt.Sprintf(", which chose the detector %q", chosen), chosenWorks[chosen]
	}
	if len(works) > 0 {
		text += ", after " + strings.Join(works, "; ")
	}
	return text + "."
}

// chosenWorks has the works behind the detectors that Auto can choose, but for those that are our own.
var chosenWorks = map[string][]string{
	"bayes":       {"Ghasemian et al. (2016)"},
	"transversal": {"Mucha et al. (2010)"},
	"static":      {"Traag, Waltman and van Eck (2019)"},
}

func (a *Analysis) testMethod() string {
	v := a.Verdict
	text := "The test, that of auto, was whether groups fitted on part of the data predict held-out pairs of nodes " +
		"better than the nodes' activity alone does"
	if v.Shape == "groups" && !a.Graph.Kind().Has(graph.Signed|graph.TwoMode) {
		text += ", at times that were also held out"
	}
	if v.weights != "" {
		text += " (weights: " + v.weights + ")"
	}
	text += fmt.Sprintf(". It graded the evidence for communities %q (z = %.1f) and their shape %q", v.Evidence, v.z, v.Shape)
	if words := v.contrastWords(); words != "" && v.Evidence != None {
		text += "; held-out pairs met " + words
	}
	if gain := v.ofMethod; gain != nil {
		text += fmt.Sprintf(". Over %d folds of the pairs, the groups of %s gained %.2f nats a held-out link "+
			"(95%% interval %.2f to %.2f)", folds, a.methodName(), gain.Gain, gain.Low, gain.High)
	}
	return text + "."
}

// findingsMethod starts with a space, unless it is empty.
func (a *Analysis) findingsMethod() (text string) {
	if len(a.Groups) == 0 {
		return ""
	}
	if len(a.refits) > 0 {
		unit := "pairs"
		if a.Graph.HasGatherings() {
			unit = "gatherings"
		}
		text = fmt.Sprintf(" Stability was measured by %s without a fifth of the %s. A node had the same group at a step "+
			"in %s of cases, and only the groups, moves and changes that recurred in over half of the refits are reported.",
			counted(len(a.refits), "refit"), unit, percent(a.stability()))
	}
	if len(a.otherLevels) > 0 {
		text += " Nested levels were sought by repeating the test within and between groups."
	}
	if len(a.agreements) > 0 {
		text += " Groups were compared with attributes by the adjusted mutual information of Vinh, Epps and Bailey (2010)."
	}
	text += " Bridges were ranked by the participation coefficient of Guimerà and Amaral (2005), summed over the steps." +
		" The groups were drawn as a temporal activity map, after Cazabet, Boudebza and Rossetti (2020)"
	if a.Graph.Len() > 1 {
		text += ", and as an alluvial diagram, after Rosvall and Bergstrom (2010)"
	}
	return text + "."
}
