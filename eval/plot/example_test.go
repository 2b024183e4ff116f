package plot_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/table"
)

func ExampleLines() {
	results, err := table.Read(strings.NewReader("mu,method,ami\n0.1,dynamo,0.9\n0.1,dynamo,0.8\n0.2,dynamo,0.7\n0.2,dynamo,NA\n"))
	if err != nil {
		log.Fatal(err)
	}
	figure, err := plot.Lines(context.Background(), results, plot.Chart{X: "mu", Y: []string{"ami"}, By: "method", Level: 0.95})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(figure, figure.Notes(), figure.Write(context.Background(), io.Discard, "pdf"))
	// Output: lines, 1 panel [Skipped: 1 missing value of ami.] <nil>
}

func ExampleTextMap() {
	builder := community.NewBuilder(graph.Numbered(3))
	builder.Add(&community.Step{Nodes: []int32{0, 1, 2}, Labels: []int32{1, 2, 1}})
	builder.Add(&community.Step{Nodes: []int32{0, 2}, Labels: []int32{1, 1}, Unknown: []int32{1}})
	builder.Add(&community.Step{Nodes: []int32{0, 1, 2}, Labels: []int32{1, 1, 1}})
	communities, err := builder.Communities(nil)
	if err != nil {
		log.Fatal(err)
	}
	text, err := plot.TextMap(context.Background(), []plot.Panel{{Title: "a merge", Communities: communities}}, plot.Terminal{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(text)
	// Output:
	// a merge: 3 nodes, 3 steps
	// 0 111111111111
	// 2 111111111111
	// 1 2222....1111
	//   ^0  ^1  ^2
	// 1   2   . = unknown
}
