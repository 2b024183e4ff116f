// Package external runs another program, or a Python function, as a detector.
package external

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Detect writes the graph as a CSV file of step,source,target,weight, runs a
// command without a shell, and reads the CSV file of step,node,community that the
// command writes. In the command's words, {graph} and {out} stand for the two
// files. A timeout of 0 is none. Edges are written as the graph has them, from source
// to target and with their signs. The environment variable THESEUS_GRAPH_KIND has the
// graph's kind, such as "plain" or "signed, directed".
//
// Every node of the answer must be present at its step, and every step with edges
// must be answered. Where a step's communities do not overlap, each node left out
// gets a community of its own. An error quotes the end of what the program printed.
// No file is left behind, nor any process of the program's group.
func Detect(ctx context.Context, g *graph.Graph, command []string, timeout time.Duration) (*community.Communities, error) {
	if len(command) == 0 {
		return nil, errors.New("the command is empty")
	}
	var spent time.Duration
	resume := work.Elsewhere(ctx)
	defer func() { resume(spent) }()
	folder, err := os.MkdirTemp("", "theseus-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	graphFile, answerFile := filepath.Join(folder, "graph.csv"), filepath.Join(folder, "communities.csv")
	if err := writeGraph(ctx, g, graphFile); err != nil {
		return nil, err
	}
	words := make([]string, len(command))
	for i, word := range command {
		words[i] = strings.NewReplacer("{graph}", graphFile, "{out}", answerFile).Replace(word)
	}
	var printed tail
	var found *community.Communities
	if spent, err = run(ctx, words, g.Kind(), timeout, &printed); err == nil && !strings.Contains(strings.Join(command, " "), "{out}") {
		err = errors.New("no word of the command holds {out}, the file for its answer")
	} else if err == nil {
		found, err = readAnswer(ctx, g, answerFile)
	}
	if err != nil {
		message := strings.NewReplacer(answerFile, "{out}", graphFile, "{graph}").Replace(err.Error())
		return nil, fmt.Errorf("%s: %s%s", command[0], message, printed.quoted())
	}
	return found.FoundOn(g), nil
}

func writeGraph(ctx context.Context, g *graph.Graph, path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriter(file)
	return errors.Join(format.WriteGraph(ctx, buffer, g, "steps"), buffer.Flush(), file.Close())
}

// run returns the processor time of the program, and of the children that it waited for.
func run(ctx context.Context, words []string, kind graph.Kind, timeout time.Duration, printed *tail) (spent time.Duration, err error) {
	if timeout > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeoutCause(ctx, timeout, fmt.Errorf("timed out after %v", timeout))
		defer stop()
	}
	process := exec.CommandContext(ctx, words[0], words[1:]...)
	process.Env = append(os.Environ(), "THESEUS_GRAPH_KIND="+kind.String())
	process.Stdout, process.Stderr = printed, printed
	process.WaitDelay = 200 * time.Millisecond // a child of the program may hold its output open
	defer ownGroup(process)()
	err = process.Run()
	if state := process.ProcessState; state != nil {
		spent = state.UserTime() + state.SystemTime()
	}
	if ctx.Err() != nil {
		return spent, context.Cause(ctx)
	} else if errors.Is(err, exec.ErrWaitDelay) {
		return spent, nil
	}
	return spent, err
}

func readAnswer(ctx context.Context, g *graph.Graph, path string) (*community.Communities, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("it ended without writing {out}")
	}
	answer, err := format.ReadCommunities(ctx, path, format.Options{Graph: g, Format: "steps"})
	if err == nil {
		answer, err = completed(g, answer)
	}
	if err != nil {
		return nil, fmt.Errorf("bad answer: %s", columnAdvice.ReplaceAllString(err.Error(), ""))
	}
	return answer, nil
}

// columnAdvice is the reader's, about an argument that the caller of Detect lacks.
var columnAdvice = regexp.MustCompile(`; if [^;]* in columns=$`)

// completed checks an answer against the graph, and labels the nodes left out.
func completed(g *graph.Graph, answer *community.Communities) (*community.Communities, error) {
	for id := range int32(answer.Names().Len()) {
		if _, known := g.Names().Find(answer.Names().Name(id)); !known {
			return nil, fmt.Errorf("node %s is not in the graph", answer.Names().Name(id))
		}
	}
	answer = answer.On(g.Names())
	steps, cursor, answers := make([]*community.Step, g.Len()), g.Cursor(), answer.Cursor()
	var labels []string
	for id := range int32(answer.Labels().Len()) {
		labels = append(labels, answer.Labels().Name(id))
	}
	ownLabel := map[int32]int32{}
	for t := range steps {
		given, present := answers.Step(t), cursor.Nodes(t)
		if _, edges := cursor.Size(t); edges > 0 && len(given.Nodes) == 0 {
			return nil, fmt.Errorf("step %d has no community", t)
		}
		if i := slices.IndexFunc(given.Nodes, func(node int32) bool { return !has(present, node) }); i >= 0 {
			return nil, fmt.Errorf("node %s is not present at step %d", g.Names().Name(given.Nodes[i]), t)
		}
		step := &community.Step{Nodes: slices.Clone(given.Nodes), Labels: slices.Clone(given.Labels)}
		_, overlaps := given.Overlap()
		for _, node := range present {
			if overlaps || has(given.Nodes, node) {
				continue
			}
			if _, labelled := ownLabel[node]; !labelled {
				ownLabel[node], labels = int32(len(labels)), append(labels, "alone "+g.Names().Name(node))
			}
			step.Nodes, step.Labels = append(step.Nodes, node), append(step.Labels, ownLabel[node])
		}
		steps[t] = step
	}
	names, ids := graph.NewNames(labels)
	builder := community.NewBuilder(g.Names())
	for _, step := range steps {
		for i, label := range step.Labels {
			step.Labels[i] = ids[label]
		}
		builder.Add(step)
	}
	return builder.Communities(names)
}

func has(ascending []int32, node int32) bool {
	_, found := slices.BinarySearch(ascending, node)
	return found
}

// A tail keeps the end of what is written to it.
type tail struct{ text []byte }

const tailBytes = 4000

func (t *tail) Write(p []byte) (int, error) {
	t.text = append(t.text, p...)
	t.text = t.text[max(0, len(t.text)-tailBytes):]
	return len(p), nil
}

func (t *tail) indented() string {
	text := strings.TrimSpace(strings.ToValidUTF8(string(t.text), "?"))
	if text == "" {
		return ""
	}
	return "    " + strings.ReplaceAll(text, "\n", "\n    ")
}

func (t *tail) quoted() string {
	text := t.indented()
	if text == "" {
		return ""
	}
	return "; it printed:\n" + text
}
