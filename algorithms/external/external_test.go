//go:build unix

package external_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/algorithms/external"
	"github.com/theseus-bench/theseus/core/graph"
)

// pairs has two steps: the edges a-b and c-d and the isolated node e, then a-b.
func pairs() *graph.Graph {
	names, _ := graph.NewNames([]string{"a", "b", "c", "d", "e, \"f\""})
	builder := graph.NewBuilder(names)
	_ = builder.Add([]graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 2, V: 3, Weight: 1}}, []int32{4})
	_ = builder.Add([]graph.Edge{{U: 0, V: 1, Weight: 1}}, nil)
	return builder.Graph()
}

func answering(rows string) []string {
	return []string{"sh", "-c", `printf 'step,node,community\n%b' "$1" > "$0"`, "{out}", rows}
}

func ExampleDetect() {
	found, _ := external.Detect(context.Background(), pairs(), answering(`0,a,x\n0,b,x\n1,a,x\n1,b,x\n`), 0)
	fmt.Println(found.Len(), len(found.Step(0).Groups()))
	// Output: 2 4
}

func TestFailuresAreExplainedAndLeaveNoFile(t *testing.T) {
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	for want, command := range map[string][]string{
		"exit status 3; it printed:\n    no luck": {"sh", "-c", "echo no luck >&2; exit 3", "{out}"},
		"ended without writing {out}":             {"true", "{out}"},
		"executable file not found":               {"no-such-detector; true", "{out}"},
		"no word of the command holds {out}":      {"true"},
		"false: exit status 1":                    {"false"},
		"none of its nodes":                       answering(`0,z,x\n1,z,x\n`),
		"node z is not in the graph":              answering(`0,z,x\n1,a,x\n`),
		"node c is not present at step 1":         answering(`0,a,x\n1,c,x\n`),
		"step 1 has no community":                 answering(`0,a,x\n`),
		"bad answer: {out}":                       answering(`0,a,x\n1,a,x\n7,a,x\n`),
	} {
		if _, err := external.Detect(t.Context(), pairs(), command, 0); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "columns=") {
			t.Errorf("%q: got %v, want %q", command, err, want)
		}
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestATimeoutEndsTheProgramsChildren(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "held")
	if err := exec.Command("mkfifo", fifo).Run(); err != nil {
		t.Skip("no mkfifo:", err)
	}
	closed := make(chan struct{})
	go func() { // reading ends once no process holds the other end
		_, _ = os.ReadFile(fifo)
		close(closed)
	}()
	_, err := external.Detect(t.Context(), pairs(), []string{"sh", "-c", `exec 3>"$1"; echo started >&2; sleep 600 & wait`, "{out}", fifo}, time.Second)
	if err == nil || !strings.Contains(err.Error(), "timed out after 1s; it printed:\n    started") {
		t.Fatal(err)
	}
	select {
	case <-closed:
	case <-time.After(time.Minute):
		t.Error("the program's child lives on")
	}
}

func TestTheProgramIsToldTheKindOfGraph(t *testing.T) {
	builder := graph.NewBuilderOf(pairs().Names(), graph.Directed|graph.Signed)
	if err := builder.Add([]graph.Edge{{U: 1, V: 0, Weight: -1}}, nil); err != nil {
		t.Fatal(err)
	}
	command := []string{"sh", "-c", `echo "<$THESEUS_GRAPH_KIND>"; exit 1`, "{out}"}
	for want, g := range map[string]*graph.Graph{"<plain>": pairs(), "<signed, directed>": builder.Graph()} {
		_, err := external.Detect(t.Context(), g, command, 0)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want it to print %s", err, want)
		}
	}
}
