package layout

import "github.com/theseus-bench/theseus/core/graph"

// Region returns most nodes that hang together, unlike a sample of a large graph,
// which has hardly an edge. It grows from the first seed by the node with the most
// edges into it, and so takes dense groups whole. When no edge leads out, it goes
// on from the next seed.
func Region(s *graph.Snapshot, seeds []int32, most int) []int32 {
	var region []int32
	taken, edgesIn := make([]bool, s.Names.Len()), make([]int32, s.Names.Len())
	// waiting[k] is a stack of the nodes that have had k+1 edges into the region.
	var waiting [][]int32
	for len(region) < most && len(waiting)+len(seeds) > 0 {
		var node int32
		switch top := len(waiting) - 1; {
		case top < 0:
			node, seeds = seeds[0], seeds[1:]
		case len(waiting[top]) == 0:
			waiting = waiting[:top]
			continue
		default:
			last := len(waiting[top]) - 1
			node, waiting[top] = waiting[top][last], waiting[top][:last]
		}
		if taken[node] {
			continue
		}
		taken[node], region = true, append(region, node)
		row, present := s.Position(node)
		if !present {
			continue
		}
		for _, position := range s.Neighbors[s.Offsets[row]:s.Offsets[row+1]] {
			if next := s.Nodes[position]; !taken[next] {
				for int(edgesIn[next]) >= len(waiting) {
					waiting = append(waiting, nil)
				}
				waiting[edgesIn[next]] = append(waiting[edgesIn[next]], next)
				edgesIn[next]++
			}
		}
	}
	return region
}
