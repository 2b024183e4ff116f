package report_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/report"
)

func ExampleNew() {
	builder := community.NewBuilder(graph.Numbered(2))
	builder.Add(&community.Step{Nodes: []int32{0, 1}, Labels: []int32{0, 1}})
	builder.Add(&community.Step{Nodes: []int32{0, 1}, Labels: []int32{0, 0}})
	found, err := builder.Communities(nil)
	if err != nil {
		log.Fatal(err)
	}
	page, err := report.New(context.Background(), "A merge", report.Text("# The map"), report.Explorer(nil, plot.Panel{Communities: found}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(page, page.Write(io.Discard))
	// Output: "A merge", 2 parts <nil>
}
