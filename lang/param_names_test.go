package lang

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestMistypedParamIsRefusedBeforeTheRun(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"lib.star":   "load('inner.star', 'option')\nreps = option('reps')",
		"inner.star": "def option(name, default=1):\n    return param(name, default)",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	// Every script asks for reps. The value says whether its text shows that it cannot ask for rpes.
	for script, early := range map[string]bool{
		"param(default=1, name='reps')":                                     true,
		"load('lib.star', 'reps')":                                          true,
		"load('inner.star', get='option')\nget('reps')":                     true,
		"[param(n) for n in ('mu', 'reps')]":                                true,
		"D = {'reps': 1}\nP = {k: param(k, v) for k, v in D.items()}":       true,
		"n = 're'\nparam(n + 'ps')":                                         true,
		"param('re%ss' % 'p')":                                              true,
		"param('{}eps'.format('r'))":                                        true,
		"param('REPS'.lower())":                                             false,
		"p = param\np('reps')":                                              false,
		"param(*['reps'])":                                                  false,
		"N = ['mu']\nN.append('reps')\n[param(n) for n in N]":               false,
		"n = 're'\nn += 'ps'\nparam(n)":                                     false,
		"n = ''\nfor c in ['re', 'ps']:\n    n = n + c\nparam(n)":           false,
		"n = 'mu'\nn, m = 'reps', 1\nparam(n)":                              false,
		"def f(n):\n    param(n)\nf('mu')\n[g('reps') for g in [f]]":        false,
		"def f(*a, n='reps'):\n    param(n)\nf('mu', 'mu')":                 false,
		"load('inner.star', 'option')\noption('mu')\n(option)('re' + 'ps')": false,
	} {
		run := func(name string) (printed string, err error) {
			var output strings.Builder
			in, err := New(Config{Registry: NewRegistry(), Params: map[string]string{name: "2"}, Output: &output})
			if err != nil {
				t.Fatal(err)
			}
			err = in.Run(t.Context(), filepath.Join(folder, "main.star"), []byte("print('ran')\n"+script))
			return output.String(), err
		}
		if _, err := run("reps"); err != nil {
			t.Errorf("%s\nrefused reps: %v", script, err)
		}
		printed, err := run("rpes")
		if err == nil || !strings.Contains(err.Error(), "unknown parameter rpes") || (printed == "") != early {
			t.Errorf("%s\nprinted %q and gave %v; want a refusal, before the run: %v", script, printed, err, early)
		} else if !strings.Contains(err.Error(), "did you mean reps?") && !strings.Contains(err.Error(), "*") {
			t.Errorf("%s\ngave neither a suggestion nor a pattern: %v", script, err)
		}
	}
}
