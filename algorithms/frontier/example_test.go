package frontier_test

import (
	"context"
	"fmt"
	"log"

	"github.com/theseus-bench/theseus/algorithms/frontier"
	"github.com/theseus-bench/theseus/core/graph"
)

func Example() {
	detector, err := frontier.New(frontier.Options{})
	if err != nil {
		log.Fatal(err)
	}
	link := func(u, v int32) graph.Change { return graph.Change{U: u, V: v, After: 1} }
	unlink := func(u, v int32) graph.Change { return graph.Change{U: u, V: v} }
	batches := [][]graph.Change{
		{link(0, 1), link(1, 2), link(0, 2), link(3, 4), link(4, 5), link(3, 5)}, // two triangles
		{link(6, 0)},               // a new node
		{unlink(6, 0), link(6, 5)}, // changes sides
		{unlink(6, 5)},             // and leaves
	}
	for _, batch := range batches {
		moves, err := detector.Update(context.Background(), batch)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d moved, the last %+v\n", len(moves), moves[len(moves)-1])
	}
	// Output:
	// 6 moved, the last {Node:5 From:-1 To:1}
	// 1 moved, the last {Node:6 From:-1 To:0}
	// 1 moved, the last {Node:6 From:0 To:1}
	// 1 moved, the last {Node:6 From:1 To:-1}
}
