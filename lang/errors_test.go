package lang

import (
	"strings"
	"testing"
)

func newInterpreter(t *testing.T, config Config) *Interpreter {
	if config.Registry == nil {
		config.Registry = NewRegistry()
	}
	in, err := New(config)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// errorsOf returns what a mistake gives in a script, and at the prompt.
func errorsOf(t *testing.T, script string) []string {
	t.Helper()
	inScript := newInterpreter(t, Config{}).Run(t.Context(), "s.star", []byte(script))
	_, atPrompt := newInterpreter(t, Config{}).Eval(t.Context(), "s.star", []byte(script))
	if inScript == nil || atPrompt == nil {
		t.Fatalf("%q: got %v and %v, want errors", script, inScript, atPrompt)
	}
	return []string{inScript.Error(), atPrompt.Error()}
}

func TestHabitsGetTheirHint(t *testing.T) {
	for script, want := range map[string]string{
		"import numpy as np":        "no import",
		"from math import sqrt":     "no import",
		"x = 2 ** 3":                "math.pow",
		`print(f"{1}")`:             "no f-strings",
		`"%.3f" % 1`:                `format(x, ".3f")`,
		`"{:.3f}".format(1)`:        `format(x, ".3f")`,
		"try:\n  pass":              "no try",
		"class A:\n  pass":          "no classes",
		"x = 1 is not None":         "x == None",
		"x = {1, 2}":                "set([1, 2])",
		"a, = [1]":                  "(a,) = f()",
		"sum(x for x in [1])":       "list comprehension",
		"[2, 1].sort()":             "sorted(items)",
		"x = “a”":                   "curly quotes",
		"x = 1 − 2":                 "not a minus sign",
		"x =\u00a01":                "special space",
		"1 < 2 < 3":                 "do not chain",
		"assert True":               "fail(message)",
		"with open('f') as f: pass": "no with",
		"del x":                     "no del",
		"print 'a'":                 "print is a function",
		"def f(x: int): pass":       "no type annotations",
		"def f() -> int: pass":      "no type annotations",
		"x: int = 1":                "no type annotations",
		"a, *b = [1, 2]":            "unpacks only in a call",
		"print(1_000)":              "no underscores",
		"if True\n  pass":           "ends with a colon",
		"if 1 = 1: pass":            "write ==",
		"x = 1\n  y = 2":            "is indented",
		"%time f()":                 "no magic",
		`x = "C:\data"`:             "write a path with /",
		`"n = " + 1`:                "str(x)",
		"math.inf":                  `float("inf")`,
		"[c for c in 'ab']":         "elems()",
		"np.mean([1])":              "libraries do not exist",
		// What strings and comments say is no habit.
		`x = "import is ** “a”" +  # f"`: "",
	} {
		for _, message := range errorsOf(t, script) {
			if _, hint, _ := strings.Cut(message, "hint: "); !strings.Contains(hint, want) || want == "" && hint != "" {
				t.Errorf("want the hint %q in\n%s", want, message)
			}
		}
	}
}

func TestMisspellingsGetASuggestion(t *testing.T) {
	for script, want := range map[string]string{
		"prnt(1)":                       "print",
		"total = 1\nprint(totl)":        "total",
		"true":                          "True",
		"sqrt(2)":                       "math.sqrt",
		"random.chioce([1])":            "choice",
		"[].apend(1)":                   ".append",
		"round(1.5, digts=1)":           "digits",
		"def f(mu): pass\nf(mu_=1)":     "mu",
		"(lambda seed=1: 0)(sede=1)":    "seed",
		"help('shufle')":                "random.shuffle",
		"def f(): return rnage(1)\nf()": "range",
	} {
		for _, message := range errorsOf(t, script) {
			if !strings.Contains(message, "(did you mean "+want+"?)") {
				t.Errorf("want %s suggested in\n%s", want, message)
			}
		}
	}
}

func TestTheCaretStaysUnderItsPlaceInALongLine(t *testing.T) {
	for _, message := range errorsOf(t, "x = ['é', "+strings.Repeat("1, ", 500)+"@]") {
		lines := strings.Split(message, "\n")
		if source := []rune(lines[1]); len(source) > 200 || source[strings.Index(lines[2], "^")] != '@' {
			t.Errorf("got\n%s", message)
		}
	}
}
