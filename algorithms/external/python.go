package external

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// PythonOptions say which Python function to call, and how.
type PythonOptions struct {
	File, Function string
	// Python is the interpreter. The default is python3.
	Python string
	// Library is that of the graphs: "networkx", which is the default, or "igraph".
	Library string
	// PerStep calls the function on each step that has edges, and not once on a list of all steps.
	PerStep bool
	// Arguments are passed by keyword, through JSON.
	Arguments map[string]any
	// Seed seeds Python's and NumPy's generators, and is passed to a parameter named seed.
	Seed uint32
	// Timeout includes the time to start Python. 0 is none.
	Timeout time.Duration
	// Printed, if not nil, gets the end of what a successful call printed.
	Printed func(text string)
	// DependsOn, if not nil, gets the files whose change could alter the outcome. Some may not exist.
	DependsOn func(path string)
}

// DetectPython calls a Python function on a graph, and returns its communities with
// its own labels. The answer is checked and completed as in Detect.
//
// Python stays alive for later calls, and starts anew once the file, or a module that
// it imported from its folder, has changed. It ends when this process does.
func DetectPython(ctx context.Context, g *graph.Graph, o PythonOptions) (*community.Communities, error) {
	found, err := callPython(ctx, g, o)
	if err != nil {
		return nil, fmt.Errorf("%s:%s: %w", o.File, o.Function, err)
	}
	return found.FoundOn(g), nil
}

// PartitionPython is DetectPython for one snapshot.
func PartitionPython(ctx context.Context, s *graph.Snapshot, o PythonOptions) (*community.Step, error) {
	builder := graph.NewBuilderOf(s.Names, s.Kind())
	if err := builder.Add(slices.Collect(s.Edges()), s.Nodes); err != nil {
		return nil, err
	}
	found, err := DetectPython(ctx, builder.Graph(), o)
	if err != nil {
		return nil, err
	}
	return found.Cursor().Step(0), nil
}

func callPython(ctx context.Context, g *graph.Graph, o PythonOptions) (*community.Communities, error) {
	if o.Timeout > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeoutCause(ctx, o.Timeout, fmt.Errorf("timed out after %v", o.Timeout))
		defer stop()
	}
	var answer reply
	resume := work.Elsewhere(ctx)
	defer func() { resume(time.Duration(answer.Seconds * float64(time.Second))) }()
	path, err := filepath.Abs(o.File)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, fmt.Errorf("there is no file %s", path)
	}
	header, err := requestHeader(g, path, o)
	if err != nil {
		return nil, err
	}
	w, err := takeWorker(cmp.Or(o.Python, "python3"), path)
	if err != nil {
		return nil, err
	}
	answer, printed, err := w.call(ctx, func(out io.Writer) error { return writeRequest(out, header, g) })
	if o.DependsOn != nil {
		for source := range w.sources {
			o.DependsOn(source)
		}
	}
	w.release()
	if err != nil {
		return nil, fmt.Errorf("%w%s", err, printed.quoted())
	}
	if text := printed.indented(); text != "" && o.Printed != nil {
		o.Printed(text)
	}
	found, err := answer.communities(g)
	if err != nil {
		return nil, fmt.Errorf("bad answer: %w", err)
	}
	return found, nil
}

// requestHeader returns the first line of a request, which worker.py describes.
func requestHeader(g *graph.Graph, path string, o PythonOptions) ([]byte, error) {
	library := cmp.Or(o.Library, "networkx")
	if library != "networkx" && library != "igraph" {
		return nil, fmt.Errorf("the library is %q, want networkx or igraph", library)
	}
	names := make([]string, g.Names().Len())
	for id := range names {
		names[id] = g.Names().Name(int32(id))
		if !utf8.ValidString(names[id]) {
			return nil, fmt.Errorf("the name of node %q is not UTF-8", names[id])
		}
	}
	header, err := json.Marshal(map[string]any{
		"path": path, "function": o.Function, "library": library, "per_step": o.PerStep,
		"arguments": o.Arguments, "seed": o.Seed, "steps": g.Len(), "names": names, "numeric": g.Names().Numeric(),
		"kind": g.Kind().String(), "directed": g.Kind().Has(graph.Directed),
	})
	return append(header, '\n'), err
}

func writeRequest(out io.Writer, header []byte, g *graph.Graph) error {
	if _, err := out.Write(header); err != nil {
		return err
	}
	encoder, cursor := json.NewEncoder(out), g.Cursor()
	for t := range g.Len() {
		edges := cursor.Edges(t)
		sources, targets, weights := make([]int32, len(edges)), make([]int32, len(edges)), make([]float64, len(edges))
		for i, edge := range edges {
			sources[i], targets[i], weights[i] = edge.U, edge.V, edge.Weight
		}
		nodes := append([]int32{}, cursor.Nodes(t)...) // never nil, which JSON writes as null
		var sides []bool
		if g.Kind().Has(graph.TwoMode) {
			for _, node := range nodes {
				sides = append(sides, g.IsTarget(node))
			}
		}
		step := map[string]any{"nodes": nodes, "sides": sides, "sources": sources, "targets": targets, "weights": weights}
		if err := encoder.Encode(step); err != nil {
			return err
		}
	}
	return nil
}

// A reply is a message from worker.py. The last of a call is Done.
type reply struct {
	Done    bool
	Error   string
	Files   []string
	Seconds float64 // of processor time, in the function alone
	Steps   []struct {
		Nodes  []int32
		Labels []string // parallel to Nodes
	}
}

func (r reply) communities(g *graph.Graph) (*community.Communities, error) {
	if len(r.Steps) != g.Len() {
		return nil, errors.New("it does not have the graph's steps")
	}
	var texts []string
	for _, step := range r.Steps {
		texts = append(texts, step.Labels...)
	}
	labels, ids := graph.NewNames(texts)
	builder := community.NewBuilder(g.Names())
	for _, step := range r.Steps {
		builder.Add(&community.Step{Nodes: step.Nodes, Labels: ids[:len(step.Labels)]})
		ids = ids[len(step.Labels):]
	}
	answer, err := builder.Communities(labels)
	if err != nil {
		return nil, err
	}
	return completed(g, answer)
}
