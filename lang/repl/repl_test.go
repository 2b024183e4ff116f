package repl

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/theseus-bench/theseus/lang"
)

// converse feeds piped input to a session, and returns it with what it printed.
func converse(t *testing.T, input string) (*session, string) {
	var output strings.Builder
	interpreter, err := lang.New(lang.Config{Registry: lang.NewRegistry(), Output: &output})
	if err != nil {
		t.Fatal(err)
	}
	s := &session{interpreter: interpreter, lines: newPipe(strings.NewReader(input))}
	s.begin = func() (context.Context, func()) { return t.Context(), func() {} }
	s.loop()
	return s, output.String()
}

func TestLinesAreGatheredIntoEntries(t *testing.T) {
	for _, input := range []string{
		"def f():\n  a = 1\n\n# note\n  return a\nprint(f())",
		"if False:\n  pass\n\nelif False: pass\nelse:\n  print(1)\n",
		"  x = 1\n  if x:\n    print(x)\n",
		"x = ['(', # [\n\n  \"\\\"[\"]\nprint(len(x) - 1)",
		"def f():\n  return '''\nx\n\n'''\nprint(f().count('x'))",
		"x = 3 - \\\n2\nprint(x)",
		"format_ = 1\nprint(format_)\nquit()\nprint(2)",
		"print(len('" + strings.Repeat("x", 10_000) + "') // 10000)",
	} {
		if s, got := converse(t, input); got != "1\n" || s.failure != nil {
			t.Errorf("%q: got %q and %v", input, got, s.failure)
		}
	}
}

func TestAMistakeCostsOnlyItsEntry(t *testing.T) {
	for _, mistake := range []string{"x = ('a", "x = )", "try:\n  print(2)\nexcept:\n  print(3)"} {
		if s, got := converse(t, mistake+"\nprint(1)\n"); got != "1\n" || s.failure == nil || s.entries != 2 {
			t.Errorf("%q: got %q and %v in %d entries", mistake, got, s.failure, s.entries)
		}
	}
}

func TestComplete(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, fstest.MapFS{"data/a b.csv": {}, "data/it's": {}, "data/.hidden": {}}); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	s, _ := converse(t, "état = struct(inner=struct(size=1))\ndef mine(alpha, *rest, also=1): pass\n"+
		"runs = {'a]': [état, mine]}\nkey = 'a]'\n")
	for line, want := range map[string][]string{
		"|":                        {"    "},
		"x = ét| + 1":              {"x = état + 1"},
		"état.inner.s|":            {"état.inner.size"},
		"random.s|":                {"random.sample", "random.seed", "random.shuffle"},
		"mine(al|":                 {"mine(alpha=", "mine(also=", "mine(all"},
		"round(len([1, 2]), d|)":   {"round(len([1, 2]), digits=)", "round(len([1, 2]), dict)", "round(len([1, 2]), dir)"},
		"round([1, dig|":           nil,
		"1+runs['a]'][0].in|":      {"1+runs['a]'][0].inner"},
		"f(runs[key][-2].inner.|)": {"f(runs[key][-2].inner.size)"},
		"runs[key][1](alp|":        {"runs[key][1](alpha="},
		"'a b'.up|":                {"'a b'.upper"},
		"runs[key][2].|":           nil,
		"runs[unknown].|":          nil,
		"runs.pop(key)[0].|":       nil,
		"mine().état.|":            nil,
		"]).|":                     nil,
		"f('da|')":                 {"f('data/')"},
		"f('data/|":                {"f('data/a b.csv", `f('data/it\'s`},
		`f("x", "data/i|`:          {`f("x", "data/it's`},
		`f('data/it\'|`:            {`f('data/it\'s`},
		"f('data/.|":               {"f('data/.hidden"},
		"# it's\nf('da|":           {"# it's\nf('data/"},
		"'missing/ro|":             nil,
		"nothing.|":                nil,
		"mine().|":                 nil,
	} {
		before, after, _ := strings.Cut(line, "|")
		head, choices, tail := complete(s.interpreter, before+after, len([]rune(before)))
		for i, choice := range choices {
			choices[i] = head + choice + tail
		}
		if !slices.Equal(choices, want) {
			t.Errorf("%q: got %q, want %q", line, choices, want)
		}
	}
}
