package builtins

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/detect"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// catalogueSetup gives a script `row` and `method` for one detector, and a small graph whose
// communities are blurred enough for chance and later steps to matter.
const catalogueSetup = `
row = detect.catalog().where(name = %q)[0]
method = getattr(detect, row["name"])

def edges(step):
    group = lambda u: (u + step // 2) %% 24 // 8
    return [(u, v) for u in range(24) for v in range(u) if random.random() < (0.7 if group(u) == group(v) else 0.1)]

graph = Graph([edges(step) for step in range(6)])
`

func forEachDetector(t *testing.T, test func(t *testing.T, setup string)) {
	t.Helper()
	for _, name := range detect.Catalogued() {
		t.Run(name, func(t *testing.T) { test(t, fmt.Sprintf(catalogueSetup, name)) })
	}
}

func checkEachDetector(t *testing.T, script string) {
	t.Helper()
	forEachDetector(t, func(t *testing.T, setup string) { runScript(t, "catalogue", []byte(setup+script)) })
}

func TestCatalogueListsEachDetectorOnce(t *testing.T) {
	// These do not turn a graph alone into communities with lasting labels.
	others := []string{"catalog", "consensus", "external", "python", "match", "steps", "levels", "roles"}
	listed := map[string]int{}
	for _, name := range detect.Catalogued() {
		listed[name]++
	}
	for _, b := range bind.Registry.Builtins() {
		name, isDetector := strings.CutPrefix(b.Name, "detect.")
		if isDetector && !slices.Contains(others, name) && b.Params[0].Name == "graph" && listed[name] != 1 {
			t.Errorf("%s is in the catalogue %d times", name, listed[name])
		}
	}
}

func TestCatalogueKindsAreThoseTaken(t *testing.T) {
	checkEachDetector(t, `
links = [("a", "x"), ("b", "x"), ("b", "y"), ("c", "z"), ("d", "z")]
for kind, graph in dict(
    directed = Graph([links] * 2, directed = True),
    signed = Graph([links + [("a", "z", -1)]] * 2, negative = "keep"),
    two_mode = Graph([links] * 2, two_mode = True),
).items():
    if row[kind]:
        assert.eq(len(method(graph)), 2)
    else:
        assert.fails(lambda: method(graph), "convert it first")
`)
}

func TestCatalogueGridsAreSmallAndAccepted(t *testing.T) {
	checkEachDetector(t, `
runs = sweep(lambda **setting: {"steps": len(method(graph[:2], **setting))}, dict(row["grid"]))
assert.eq(set(runs["steps"]), set([2]))
assert.lt(len(runs), 9)
`)
}

func TestCatalogueOnlineDetectorsDoNotLookAhead(t *testing.T) {
	checkEachDetector(t, `
if row["online"]:
    whole = list(method(graph, seed = 1))
    for steps in [1, 2, 4]:
        assert.eq(list(method(graph[:steps], seed = 1)), whole[:steps])
`)
}

func TestCatalogueDetectorsWriteTheSameBytesOnOneJobAndTwo(t *testing.T) {
	forEachDetector(t, func(t *testing.T, setup string) {
		const script = `found = method(graph, seed = 1)
print(list(found), found.about, [found.confidence(t) for t in range(len(found))])`
		var outputs [2]strings.Builder
		for i := range outputs {
			interpreter, err := lang.New(lang.Config{Registry: bind.Registry, Host: &bind.Host{}, Output: &outputs[i]})
			if err == nil {
				err = interpreter.Run(work.WithJobs(t.Context(), i+1), "jobs", []byte(setup+script))
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		if outputs[0].String() != outputs[1].String() {
			t.Errorf("one job gives\n%s\ntwo give\n%s", &outputs[0], &outputs[1])
		}
	})
}

func TestCatalogueDetectorsStopWhenCancelled(t *testing.T) {
	forEachDetector(t, func(t *testing.T, setup string) {
		// The detector is called from Go, or else the interpreter would stop before it does.
		var detectorErr error
		r := testRegistry(t, t.TempDir(), new(strings.Builder))
		r.Add(lang.Builtin{
			Name: "call_cancelled", Params: []lang.Param{{Name: "*args"}},
			Run: func(c *lang.Call) (starlark.Value, error) {
				ctx, cancel := context.WithCancel(c.Context())
				cancel()
				arguments := []starlark.Tuple{{starlark.String("graph"), c.Rest[1]}}
				_, detectorErr = c.Fork(ctx, 1, t.Output(), c.Rest[0], arguments)
				return starlark.None, nil
			},
		})
		interpreter, err := lang.New(lang.Config{Registry: r, Host: &bind.Host{}})
		if err == nil {
			err = interpreter.Run(t.Context(), "cancel", []byte(setup+"call_cancelled(method, graph)"))
		}
		if err != nil {
			t.Fatal(err)
		}
		if !errors.Is(detectorErr, context.Canceled) {
			t.Errorf("got error %v, want the context's", detectorErr)
		}
	})
}
