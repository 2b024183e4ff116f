package scenario

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Events number their nodes in order of creation. A node's name is that number, unless it was
// given another, or another node was given that one.

// CreateNode returns a node that is in no community yet, for use in Assign.
func (s *Scenario) CreateNode() int32 { return s.createNodes(1)[0] }

// NodeName returns the name that a node has in the graph.
func (s *Scenario) NodeName(node int32) string {
	if name, named := s.names[node]; named {
		return name
	}
	return strconv.Itoa(int(node))
}

// FindNode returns the node that has a name.
func (s *Scenario) FindNode(name string) (int32, bool) {
	if node, named := s.byName[name]; named {
		return node, true
	}
	node, numbered := graph.Numbered(int(s.nodes)).Find(name)
	return node, numbered && s.names[node] == ""
}

// createNodes returns the nodes that the event brings.
func (s *Scenario) createNodes(count int) []int32 {
	nodes := make([]int32, count)
	// The named come first, so that the others' numbers can avoid their names.
	for i, name := range s.next.Arriving {
		var exists bool
		if nodes[i], exists = s.FindNode(name); !exists && name != "" {
			nodes[i] = s.newNode(name)
		}
	}
	for i := range nodes {
		if s.next.Arriving == nil || s.next.Arriving[i] == "" {
			nodes[i] = s.newNode(s.freeNumber())
		}
	}
	return nodes
}

func (s *Scenario) freeNumber() string {
	for s.number = max(s.number, int(s.nodes)); ; s.number++ {
		name := strconv.Itoa(s.number)
		if _, taken := s.byName[name]; !taken {
			return name
		}
	}
}

func (s *Scenario) newNode(name string) int32 {
	node := s.nodes
	if s.nodes++; name != s.NodeName(node) {
		s.names[node], s.byName[name] = name, node
	}
	return node
}

// checkNewNodes checks the nodes that an event brings, in batches of the given sizes. None
// may be in the community that they join, which is nil for a new one.
func (s *Scenario) checkNewNodes(ctx context.Context, joined *Community, sizes ...int) error {
	total := 0.0
	for _, size := range sizes {
		if size < 1 {
			return fmt.Errorf("got a size of %d, want 1 or more", size)
		}
		total += float64(size)
	}
	if err := checkNames(s.next.Arriving, total); err != nil {
		return err
	}
	for _, name := range s.next.Arriving {
		if s.isMember(name, joined) {
			return fmt.Errorf("node %s is already in community %q", quoted(name), joined.label)
		}
	}
	return work.Nodes.Check(ctx, float64(s.nodes)+total)
}

// checkPicked checks the count nodes that an event takes from a community.
func (s *Scenario) checkPicked(c *Community, count int) error {
	for _, name := range s.next.Leaving {
		if name != "" && !s.isMember(name, c) {
			return fmt.Errorf("node %s is not in community %q", quoted(name), c.label)
		}
	}
	return checkNames(s.next.Leaving, float64(count))
}

func (s *Scenario) isMember(name string, c *Community) bool {
	node, exists := s.FindNode(name)
	return exists && c != nil && c.Len() > 0 && has(c.nodes, node)
}

func checkNames(names []string, count float64) error {
	if names != nil && float64(len(names)) != count {
		return fmt.Errorf("want one name for each node, %.0f in all, but got %d", count, len(names))
	}
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if name != "" && seen[name] {
			return fmt.Errorf("node %s is given twice", quoted(name))
		}
		seen[name] = true
	}
	return nil
}

// pick returns the members of a community in the order in which the event takes them.
func (s *Scenario) pick(c *Community) []int32 {
	nodes := slices.Clone(c.nodes)
	s.random.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
	place := make(map[int32]int, len(nodes))
	for i, node := range nodes {
		place[node] = i
	}
	for i, name := range s.next.Leaving {
		if node, named := s.FindNode(name); named {
			j := place[node]
			nodes[i], nodes[j], place[nodes[i]] = node, nodes[i], j
		}
	}
	return nodes
}

// nameTable returns the names of the graph and, unless they are the same, the number that it gives to each node.
func (s *Scenario) nameTable() (*graph.Names, []int32) {
	if len(s.names) == 0 {
		return graph.Numbered(int(s.nodes)), nil
	}
	texts := make([]string, s.nodes)
	for node := range s.nodes {
		texts[node] = s.NodeName(node)
	}
	return graph.NewNames(texts)
}

// quoted shows a name in a message as a script would write it.
func quoted(name string) string {
	if number, err := strconv.Atoi(name); err == nil && strconv.Itoa(number) == name {
		return name
	}
	return strconv.Quote(name)
}
