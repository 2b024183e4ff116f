//go:build unix

package main

import (
	"os"
	"strings"
	"testing"
)

const tunedComparison = `
def small(seed):
    return generate.random_scenario(communities=4, operations=2, mu=0.3, seed=seed)

methods = {"static": detect.static, "broken": lambda graph: fail("no luck")}
results = compare(methods, {"small": small}, reps=2, tune=True, tune_reps=1, journal="j.jsonl")
print([[value for name, value in row.items() if name != "seconds"] for row in results])
`

func TestCompareIsTheSameOnAnyCoresAndOnFakeSlurm(t *testing.T) {
	t.Parallel()
	folder := newFakeSlurm(t, map[string]string{"squares.star": tunedComparison})
	want := launch(t, folder, "theseus", "run", "squares.star", "--jobs=1", "--out=one").ends(0)
	wantSame(t, "two cores", launch(t, folder, "theseus", "run", "squares.star", "--jobs=2", "--out=two").ends(0), want)
	wantSame(t, "Slurm", runOnFake(t, folder, "").ends(0), want)
	wantSubmissions(t, folder, 2)
	wantSame(t, "resumed", launch(t, folder, "theseus", "run", "squares.star").ends(0, "6 of 6 cells are already"), want)
}

func TestCompareDoesNotRecordCtrlCAsAFailure(t *testing.T) {
	t.Parallel()
	folder, gate := newStudy(t, `
load("gate.star", "gate")

def method(graph):
    gate(len(graph))
    return detect.static(graph)

def pairs(steps):
    return lambda seed: (Graph([[(1, 2), (3, 4)]] * steps), [[[1, 2], [3, 4]]] * steps)

print(compare({"mine": method}, {"a": pairs(1), "b": pairs(2)}, reps=1, journal="j.jsonl")["status"])
`)
	gate.hold("2")
	run := study(t, folder, "--jobs=1")
	gate.reached("2")
	_ = run.Process.Signal(os.Interrupt)
	run.ends(130)
	gate.release("2")
	gate.started()
	wantSame(t, "statuses", strings.TrimSpace(study(t, folder).ends(0, "1 of 2 cells are already")), `["ok", "ok"]`)
	wantSame(t, "runs started", gate.started(), "2")
}
