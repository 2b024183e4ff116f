package lang

import (
	"strings"
	"testing"

	"go.starlark.net/starlark"
)

func evaluate(t *testing.T, in *Interpreter, entries ...string) starlark.Value {
	t.Helper()
	var value starlark.Value
	for _, entry := range entries {
		var err error
		if value, err = in.Eval(t.Context(), entry, []byte(entry)); err != nil {
			t.Fatal(err)
		}
	}
	return value
}

func TestAFunctionSeesCurrentGlobals(t *testing.T) {
	for want, entries := range map[string][]string{
		"2":      {"x = 1", "def f(): return x", "x = 2", "f()"},
		"3":      {"def f(): return g()", "def g(): return 3", "f()"},
		"4":      {"def g(): return 0\ndef f(): return g()", "def g(): return 4", "f()"},
		"5":      {"f = lambda: i + j", "for i, [j] in [(0, [0]), (2, [3])]: pass", "f()"},
		"6":      {"x = 1", "x += 2", "x", "None", "_ * 2"},
		"7":      {"x = 7", "def f():\n  x = 0\n  return [x for x in [x]]", "f()", "[x for x in [1]]", "x"},
		"8":      {"def f(): return len([])", "len = lambda x: 8", "f()"},
		"[1, 2]": {"a = [1]", "b = a", "a += [2]", "b"},
	} {
		if got := Repr(evaluate(t, newInterpreter(t, Config{}), entries...)); got != want {
			t.Errorf("%q: got %s, want %s", entries, got, want)
		}
	}
}

func TestAFailedEntryKeepsWhatItAssigned(t *testing.T) {
	in := newInterpreter(t, Config{})
	if _, err := in.Eval(t.Context(), "entry", []byte("x = 1\nfail()\nx = 2")); err == nil {
		t.Fatal("want an error")
	}
	if got := Repr(evaluate(t, in, "x")); got != "1" {
		t.Errorf("x is %s, want 1", got)
	}
}

// This is also what fails if Starlark renames the flags that Freeze reaches for.
func TestFreezeLastsUntilTheThaw(t *testing.T) {
	in := newInterpreter(t, Config{})
	fn := evaluate(t, in, "l, d, s = [], {}, set()", "lambda: 0")
	changes := []string{"l.append(1)", "d[1] = 1", "s.add(1)"}
	thaw := in.current.Load().Freeze(fn)
	for _, change := range changes {
		if _, err := in.Eval(t.Context(), "entry", []byte(change)); err == nil {
			t.Errorf("%s changed a shared value", change)
		}
	}
	thaw()
	evaluate(t, in, changes...)
}

func TestAFingerprintFollowsMeaningNotLayout(t *testing.T) {
	fingerprint := func(script string) string {
		in := newInterpreter(t, Config{})
		fn := evaluate(t, in, script, "f")
		return in.current.Load().Fingerprint(fn)
	}
	const script = "k = [1]\ndef g(a=2): return a\ndef f(x):\n  if x:\n    x += 1\n  return k[0:] + [g(), 'a']\n"
	want := fingerprint(script)
	if fingerprint("# why\nunused = 3\n"+strings.NewReplacer("'", `"`, "  ", "\t", "):\n", "):  # how\n\n").Replace(script)) != want {
		t.Error("comments, layout or an unused global changed it")
	}
	for old, changed := range map[string]string{
		"[1]": "[1.0]", "a=2": "a=3", "return a": "return -a", "+=": "-=", "[0:]": "[:0]", "'a'": "'b'", "  return k": "    return k",
	} {
		if fingerprint(strings.Replace(script, old, changed, 1)) == want {
			t.Errorf("%q in place of %q did not change it", changed, old)
		}
	}
}
