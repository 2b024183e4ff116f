package gonumgraph_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/theseus-bench/theseus/algorithms/louvain"
	"github.com/theseus-bench/theseus/core/gonumgraph"
)

// Theseus's Louvain runs on a gonum graph, and gonum's Dijkstra on a snapshot.
func Example() {
	ctx := context.Background()
	triangles := simple.NewUndirectedGraph()
	for _, pair := range [][2]int64{{10, 11}, {11, 12}, {10, 12}, {12, 20}, {20, 21}, {21, 22}, {20, 22}} {
		triangles.SetEdge(simple.Edge{F: simple.Node(pair[0]), T: simple.Node(pair[1])})
	}
	g, err := gonumgraph.From(ctx, triangles)
	if err != nil {
		log.Fatal(err)
	}
	snapshot := g.Snapshot(0)

	labels, err := louvain.Louvain(ctx, snapshot, louvain.Options{})
	if err != nil {
		log.Fatal(err)
	}
	members := map[int32][]string{}
	for row, node := range snapshot.Nodes {
		members[labels[row]] = append(members[labels[row]], g.Names().Name(node))
	}
	fmt.Println("communities:", members)

	from, _ := g.Names().Find("10")
	to, _ := g.Names().Find("22")
	route, _ := path.DijkstraFrom(simple.Node(from), gonumgraph.Undirected(snapshot)).To(int64(to))
	var names []string
	for _, node := range route {
		names = append(names, g.Names().Name(int32(node.ID())))
	}
	fmt.Println("shortest path:", names)
	// Output:
	// communities: map[0:[10 11 12] 1:[20 21 22]]
	// shortest path: [10 12 20 22]
}
