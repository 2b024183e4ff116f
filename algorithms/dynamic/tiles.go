package dynamic

import (
	"cmp"
	"context"
	"fmt"
	"hash/maphash"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/cliques"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Tiles is TILES (Rossetti, Pappalardo, Pedreschi and Giannotti, 2017). It follows the
// graph edge by edge: a new triangle spreads the communities of its corners or founds
// one, and a member that is left in no triangle of its community leaves. At each step
// the vanished edges go first and the new ones follow, both in order of node.
//
// It ignores weights, and reports core members only. A node may be in several
// communities, or in none. A change costs about the number of memberships of the common
// neighbours of its ends, and a search of any community that it may have cut in two.
func Tiles(ctx context.Context, g *graph.Graph) (*community.Communities, error) {
	err := g.Kind().Within(graph.Plain)
	if err != nil {
		return nil, err
	}
	n := g.Names().Len()
	s := &tiling{rows: make([][]int32, n), tilesOf: make([][]*tile, n), unreached: make([]bool, n)}
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	for t := range g.Len() {
		err = s.apply(ctx, cursor.Changes(t))
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", t, err)
		}
		builder.Add(s.observe(cursor.Nodes(t)))
		err = work.Progress(ctx, "tiles", t+1, g.Len())
		if err != nil {
			return nil, err
		}
	}
	return communitiesOn(g, builder)
}

// A tile is a community. It is connected, and each member lies in a triangle of members.
type tile struct {
	birth   int     // orders the tiles by age
	label   int32   // −1 until the tile is first observed
	members []int32 // ascending; none once the tile is gone
	hash    uint64  // the sum of the members' hashes
	corners int     // how many common neighbours of the new edge are members; 0 between edges
}

func (c *tile) has(v int32) bool {
	_, found := slices.BinarySearch(c.members, v)
	return found
}

// A tiling is the graph so far, with its communities.
type tiling struct {
	rows    [][]int32 // by node: its neighbours, ascending
	tilesOf [][]*tile // by node, oldest first
	tiles   []*tile   // oldest first
	births  int
	labels  int32

	// The rest is workspace.
	common, inside []int32
	affected       []*tile
	unreached      []bool // by node; all false between searches
	step           community.Step
}

func (s *tiling) apply(ctx context.Context, changes []graph.Change) error {
	for _, change := range changes {
		if change.After == 0 && ctx.Err() == nil {
			s.removeEdge(change.U, change.V)
		}
	}
	for _, change := range changes {
		if change.Before == 0 && ctx.Err() == nil {
			s.addEdge(change.U, change.V)
		}
	}
	return ctx.Err()
}

func (s *tiling) addEdge(u, v int32) {
	s.rows[u], s.rows[v] = withNode(s.rows[u], v), withNode(s.rows[v], u)
	s.common = cliques.AppendCommon(s.common[:0], s.rows[u], s.rows[v])
	if len(s.common) == 0 {
		return
	}
	for _, z := range s.common {
		for _, c := range s.tilesOf[z] {
			c.corners++
		}
	}
	// A community that holds two corners of a new triangle takes in the third.
	spread := false
	s.affected = append(append(s.affected[:0], s.tilesOf[u]...), s.tilesOf[v]...)
	for _, c := range s.affected {
		size := len(c.members)
		holdsBoth := c.has(u) && c.has(v)
		switch {
		case c.corners < 0: // It is listed for both ends, and has had its turn.
		case holdsBoth && c.corners < len(s.common):
			s.join(c, s.common...)
		case !holdsBoth && c.corners > 0:
			s.join(c, u, v)
		}
		c.corners = -1
		spread = spread || len(c.members) > size
	}
	for _, c := range s.affected {
		c.corners = 0
	}
	for _, z := range s.common {
		for _, c := range s.tilesOf[z] {
			c.corners = 0
		}
	}
	if !spread {
		s.addTile(append(s.common, u, v))
	}
}

func (s *tiling) removeEdge(u, v int32) {
	s.rows[u], s.rows[v] = withoutNode(s.rows[u], v), withoutNode(s.rows[v], u)
	s.common = cliques.AppendCommon(s.common[:0], s.rows[u], s.rows[v])
	// Only the corners of the triangles that the edge was in can have lost their last one.
	corners := append(s.common, u, v)
	s.affected = append(s.affected[:0], s.tilesOf[u]...)
	for _, c := range s.affected {
		if !c.has(v) {
			continue
		}
		size := len(c.members)
		for _, z := range corners {
			if c.has(z) && !s.inTriangle(c, z) {
				s.leave(c, z)
			}
		}
		stillConnected := len(c.members) == size && slices.ContainsFunc(s.common, c.has)
		if !stillConnected {
			s.split(c)
		}
	}
}

func (s *tiling) inTriangle(c *tile, v int32) bool {
	s.inside = cliques.AppendCommon(s.inside[:0], s.rows[v], c.members)
	for i, u := range s.inside {
		for _, w := range s.inside[:i] {
			if _, linked := slices.BinarySearch(s.rows[u], w); linked {
				return true
			}
		}
	}
	return false
}

// split leaves a community its largest connected piece. Each other piece becomes a new
// community, unless it is a bare triangle.
func (s *tiling) split(c *tile) {
	for _, v := range c.members {
		s.unreached[v] = true
	}
	var pieces [][]int32
	for _, first := range c.members {
		if !s.unreached[first] {
			continue
		}
		piece := append(make([]int32, 0, len(c.members)), first)
		s.unreached[first] = false
		for i := 0; i < len(piece); i++ {
			for _, v := range s.rows[piece[i]] {
				if s.unreached[v] {
					piece, s.unreached[v] = append(piece, v), false
				}
			}
		}
		pieces = append(pieces, piece)
	}
	slices.SortStableFunc(pieces, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	for _, piece := range pieces[min(1, len(pieces)):] {
		s.leave(c, piece...)
		if len(piece) > 3 {
			s.addTile(piece)
		}
	}
}

// observe fuses identical communities into the oldest, and returns the memberships of
// the nodes present. The result is valid until the next call.
func (s *tiling) observe(present []int32) *community.Step {
	byHash := make(map[uint64][]*tile, len(s.tiles))
	for _, c := range s.tiles {
		if slices.ContainsFunc(byHash[c.hash], func(older *tile) bool { return slices.Equal(older.members, c.members) }) {
			s.leave(c, slices.Clone(c.members)...)
		}
		if len(c.members) == 0 {
			continue
		}
		byHash[c.hash] = append(byHash[c.hash], c)
		if c.label < 0 {
			c.label = s.labels
			s.labels++
		}
	}
	s.tiles = slices.DeleteFunc(s.tiles, func(c *tile) bool { return len(c.members) == 0 })
	s.step.Nodes, s.step.Labels = s.step.Nodes[:0], s.step.Labels[:0]
	for _, v := range present {
		for _, c := range s.tilesOf[v] {
			s.step.Nodes, s.step.Labels = append(s.step.Nodes, v), append(s.step.Labels, c.label)
		}
	}
	return &s.step
}

// addTile founds a community.
func (s *tiling) addTile(members []int32) {
	c := &tile{birth: s.births, label: -1}
	s.births++
	s.tiles = append(s.tiles, c)
	s.join(c, members...)
}

// tileHashSeed differs from run to run. Hashes only save comparisons, so results do not.
var tileHashSeed = maphash.MakeSeed()

// join adds to a community those of the nodes that it lacks.
func (s *tiling) join(c *tile, nodes ...int32) {
	for _, v := range nodes {
		if c.has(v) {
			continue
		}
		c.members = withNode(c.members, v)
		c.hash += maphash.Comparable(tileHashSeed, v)
		s.tilesOf[v] = slices.Insert(s.tilesOf[v], s.rankByAge(c, v), c)
	}
}

// leave takes members out of a community.
func (s *tiling) leave(c *tile, members ...int32) {
	for _, v := range members {
		c.members = withoutNode(c.members, v)
		c.hash -= maphash.Comparable(tileHashSeed, v)
		at := s.rankByAge(c, v)
		s.tilesOf[v] = slices.Delete(s.tilesOf[v], at, at+1)
	}
}

// rankByAge returns how many of a node's communities are older than c.
func (s *tiling) rankByAge(c *tile, v int32) int {
	at, _ := slices.BinarySearchFunc(s.tilesOf[v], c, func(a, b *tile) int { return cmp.Compare(a.birth, b.birth) })
	return at
}

func withNode(ascending []int32, v int32) []int32 {
	at, _ := slices.BinarySearch(ascending, v)
	return slices.Insert(ascending, at, v)
}

func withoutNode(ascending []int32, v int32) []int32 {
	at, _ := slices.BinarySearch(ascending, v)
	return slices.Delete(ascending, at, at+1)
}
