package dynamic

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// The rates of the authors' driver program.
const (
	crossoverRate = 0.8
	mutationRate  = 0.2
)

// DYNMOGAOptions sizes the genetic search of each step.
type DYNMOGAOptions struct {
	Population, Generations int
	// Inherit puts the previous step's answer into the first generation, so that a
	// short search builds on the earlier ones. The paper starts each step at random.
	Inherit bool
	// Guided draws a first link in proportion to its weight times the number of neighbours
	// that its ends share, plus one. Otherwise all are equally likely, and on a blurred graph
	// so many cross communities that a short search cannot undo them.
	Guided bool
}

// DYNMOGA is the genetic algorithm of Folino and Pizzuti (2014). An individual
// links each node to one neighbour, and its communities are the components of those
// links. At each step NSGA-II (Deb et al. 2002) raises two objectives, modularity
// and the normalised mutual information (NMI) with the previous answer. The member
// of the Pareto front with the highest modularity is the answer, and Match labels
// it. A step takes time in Population × Generations × edges.
func DYNMOGA(ctx context.Context, g *graph.Graph, search DYNMOGAOptions, o Options) (*community.Communities, error) {
	if search.Population < 2 || search.Generations < 0 {
		return nil, fmt.Errorf("population is %d and generations %d, want at least 2 and 0",
			search.Population, search.Generations)
	}
	if err := o.requirePlain(g); err != nil {
		return nil, err
	}
	e := &evolution{DYNMOGAOptions: search, inherited: map[int32]int32{}}
	return inSequence(ctx, g, o, "dynmoga", func(s *sequence) ([]int32, error) {
		e.random = work.Rand(o.seedOf(s.t))
		e.load(s)
		return e.solve(ctx, s.cursor.Snapshot(s.t))
	})
}

// A genome is an individual. Node u is linked to genes[u], or to itself if isolated.
type genome struct {
	genes           []int32
	modularity, nmi float64
	front           int     // 0 is the Pareto front
	crowding        float64 // the distance between its neighbours on the front
}

// An evolution is the search of one step.
type evolution struct {
	DYNMOGAOptions
	random    *rand.Rand
	network   *kernel.Network
	edges     []graph.Edge // between rows, with weights that sum to 1
	shares    []float64    // each node's share of the total degree
	gamma     float64
	pool      []*genome   // the parents, and then their children
	fronts    [][]*genome // the workspace of rank
	copies    []*genome
	inherited map[int32]int32 // the genes of the previous answer, by node
	// earlier lists the rows of each previous community. Only they count in the NMI.
	earlier               [][]int32
	xLogX                 []float64 // x·ln x, for each whole x up to the number of nodes
	labels, sizes, counts []int32
	volumes               []float64
}

func (e *evolution) load(s *sequence) {
	s.load()
	n := &s.network
	e.network, e.gamma = n, s.objective.Resolution
	total := 0.0
	for _, degree := range n.Degree {
		total += degree
	}
	e.edges, e.shares = e.edges[:0], kernel.Zeroed(e.shares, n.Len())
	e.earlier = make([][]int32, len(s.previous.Nodes))
	for u := range int32(n.Len()) {
		for i := n.Offsets[u]; i < n.Offsets[u+1]; i++ {
			e.shares[u] += n.Weight(i) / total
			if u < n.Neighbors[i] {
				e.edges = append(e.edges, graph.Edge{U: u, V: n.Neighbors[i], Weight: 2 * n.Weight(i) / total})
			}
		}
		if s.start[u] != fresh {
			e.earlier[s.start[u]] = append(e.earlier[s.start[u]], u)
		}
	}
	e.earlier = slices.DeleteFunc(e.earlier, func(rows []int32) bool { return len(rows) == 0 })
	for x := len(e.xLogX); x <= n.Len(); x++ {
		e.xLogX = append(e.xLogX, float64(x)*math.Log(float64(max(x, 1))))
	}
	e.labels, e.counts = kernel.Resized(e.labels, n.Len()), kernel.Zeroed(e.counts, n.Len())
}

func (e *evolution) solve(ctx context.Context, s *graph.Snapshot) ([]int32, error) {
	if err := e.populate(ctx, s); err != nil {
		return nil, err
	}
	parents, children := e.pool[:e.Population], e.pool[e.Population:]
	e.rank(parents)
	for range e.Generations {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, child := range children {
			e.breed(child, parents)
			e.evaluate(child)
		}
		e.rank(e.pool)
	}
	best := slices.MinFunc(parents, byObjectives)
	clear(e.inherited)
	for u, v := range best.genes {
		e.inherited[s.Nodes[u]] = s.Nodes[v]
	}
	e.decode(best.genes)
	return e.labels, nil
}

// populate makes the first generation, and room for its children.
func (e *evolution) populate(ctx context.Context, s *graph.Snapshot) error {
	links := 2 * float64(e.Population) * float64(max(s.NumNodes(), 1))
	if err := work.Edges.Check(ctx, links); err != nil {
		return fmt.Errorf("the links of a population of %d: %w", e.Population, err)
	}
	for len(e.pool) < 2*e.Population {
		e.pool = append(e.pool, &genome{})
	}
	for _, individual := range e.pool {
		individual.genes = kernel.Resized(individual.genes, s.NumNodes())
	}
	firstLink := e.anyNeighbor
	if e.Guided {
		firstLink = e.guidedLinks()
	}
	for i, individual := range e.pool[:e.Population] {
		for u := range individual.genes {
			individual.genes[u] = firstLink(u)
		}
		if i == 0 && e.Inherit {
			e.inherit(individual.genes, s)
		}
		e.evaluate(individual)
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// inherit copies the links of the previous answer that are still edges.
func (e *evolution) inherit(genes []int32, s *graph.Snapshot) {
	for u, node := range s.Nodes {
		linked, wasPresent := e.inherited[node]
		v, isPresent := s.Position(linked)
		if wasPresent && isPresent && slices.Contains(s.Neighbors[s.Offsets[u]:s.Offsets[u+1]], v) {
			genes[u] = v
		}
	}
}

func (e *evolution) anyNeighbor(u int) int32 {
	from, to := e.network.Offsets[u], e.network.Offsets[u+1]
	if from == to {
		return int32(u)
	}
	return e.network.Neighbors[from+e.random.Int32N(to-from)]
}

// guidedLinks returns a function that draws a neighbour as the option Guided says.
func (e *evolution) guidedLinks() func(u int) int32 {
	n := e.network
	neighbors := func(u int32) []int32 { return n.Neighbors[n.Offsets[u]:n.Offsets[u+1]] }
	chances := make([]float64, len(n.Neighbors)) // summed along each node's edges
	markedBy := slices.Repeat([]int32{-1}, n.Len())
	for u := range int32(n.Len()) {
		for _, v := range neighbors(u) {
			markedBy[v] = u
		}
		sum := 0.0
		for i := n.Offsets[u]; i < n.Offsets[u+1]; i++ {
			shared := 0
			for _, w := range neighbors(n.Neighbors[i]) {
				if markedBy[w] == u {
					shared++
				}
			}
			sum += n.Weight(i) * float64(shared+1)
			chances[i] = sum
		}
	}
	return func(u int) int32 {
		own := chances[n.Offsets[u]:n.Offsets[u+1]]
		if len(own) == 0 {
			return int32(u)
		}
		i, _ := slices.BinarySearch(own, e.random.Float64()*own[len(own)-1])
		return neighbors(int32(u))[min(i, len(own)-1)]
	}
}

// breed makes a child by uniform crossover and mutation. Parents are sorted best
// first, so the lower of two indices wins a binary tournament.
func (e *evolution) breed(child *genome, parents []*genome) {
	tournament := func() []int32 {
		return parents[min(e.random.IntN(len(parents)), e.random.IntN(len(parents)))].genes
	}
	genes := child.genes
	copy(genes, tournament())
	crossed := e.random.Float64() < crossoverRate
	if crossed {
		var coins uint64
		for u, gene := range tournament() {
			if u%64 == 0 {
				coins = e.random.Uint64()
			}
			// A mask picks the gene, because a branch would be mispredicted half the time.
			genes[u] ^= (genes[u] ^ gene) & -int32(coins&1)
			coins >>= 1
		}
	}
	if len(genes) > 0 && (!crossed || e.random.Float64() < mutationRate) {
		u := e.random.IntN(len(genes))
		genes[u] = e.anyNeighbor(u)
	}
}

// decode labels the components of the links, and returns their number. Each node
// has one link, so a walk ends in a known component or closes the cycle of a new one.
func (e *evolution) decode(genes []int32) (count int32) {
	const unseen, onWalk = -1, -2
	labels := e.labels
	for u := range labels {
		labels[u] = unseen
	}
	for start := range labels {
		u := int32(start)
		for ; labels[u] == unseen; u = genes[u] {
			labels[u] = onWalk
		}
		label := labels[u]
		if label == onWalk {
			label = count
			count++
		}
		for u = int32(start); labels[u] == onWalk; u = genes[u] {
			labels[u] = label
		}
	}
	return count
}

// evaluate sets an individual's two objectives.
func (e *evolution) evaluate(individual *genome) {
	count := int(e.decode(individual.genes))
	labels, q := e.labels, 0.0
	for _, edge := range e.edges {
		// Choosing between integers compiles without a branch.
		inside := math.Float64bits(edge.Weight)
		if labels[edge.U] != labels[edge.V] {
			inside = 0
		}
		q += math.Float64frombits(inside)
	}
	e.volumes = kernel.Zeroed(e.volumes, count)
	for u, label := range labels {
		e.volumes[label] += e.shares[u]
	}
	for _, volume := range e.volumes {
		q -= e.gamma * volume * volume
	}
	individual.modularity, individual.nmi = q, e.nmi(count)
}

// nmi compares the decoded labels with the previous answer. It is constant at the
// first step, which therefore maximises modularity alone.
func (e *evolution) nmi(count int) float64 {
	e.sizes = kernel.Zeroed(e.sizes, count)
	var joint, before, now float64 // sums of x·log x over the cells and the two margins
	nodes := 0
	for _, rows := range e.earlier {
		for _, u := range rows {
			e.counts[e.labels[u]]++
		}
		for _, u := range rows {
			label := e.labels[u]
			joint += e.xLogX[e.counts[label]]
			e.sizes[label] += e.counts[label]
			e.counts[label] = 0
		}
		before += e.xLogX[len(rows)]
		nodes += len(rows)
	}
	for _, size := range e.sizes {
		now += e.xLogX[size]
	}
	// NMI is 2·I/(H₁ + H₂). With n nodes, n·H is n·ln n less the sum of x·ln x over a margin.
	entropies := 2*e.xLogX[nodes] - before - now
	if entropies <= 0 {
		return 1
	}
	return 2 * (joint + e.xLogX[nodes] - before - now) / entropies
}

// byObjectives puts the highest modularity first, and breaks ties by NMI.
func byObjectives(a, b *genome) int {
	if a.modularity != b.modularity {
		return cmp.Compare(b.modularity, a.modularity)
	}
	return cmp.Compare(b.nmi, a.nmi)
}

// rank sorts individuals as NSGA-II prefers them: by front, and then least crowded
// first. In falling order of modularity, an individual joins the first front whose
// last member has a lower NMI. Copies, whose objectives are those of another, come
// last of all, or they would soon fill the population.
func (e *evolution) rank(individuals []*genome) {
	slices.SortFunc(individuals, byObjectives)
	for f := range e.fronts {
		e.fronts[f] = e.fronts[f][:0]
	}
	e.copies = e.copies[:0]
	for i, individual := range individuals {
		if i > 0 && byObjectives(individuals[i-1], individual) == 0 {
			e.copies = append(e.copies, individual)
			continue
		}
		f := slices.IndexFunc(e.fronts, func(front []*genome) bool {
			return len(front) == 0 || front[len(front)-1].nmi < individual.nmi
		})
		if f < 0 {
			f, e.fronts = len(e.fronts), append(e.fronts, nil)
		}
		individual.front, e.fronts[f] = f, append(e.fronts[f], individual)
	}
	sorted := individuals[:0]
	for _, front := range e.fronts {
		for i, individual := range front {
			// The two ends of a front count as least crowded, so they always survive.
			individual.crowding = math.Inf(1)
			if i > 0 && i < len(front)-1 {
				first, last, left, right := front[0], front[len(front)-1], front[i-1], front[i+1]
				individual.crowding = (left.modularity-right.modularity)/(first.modularity-last.modularity) +
					(right.nmi-left.nmi)/(last.nmi-first.nmi)
			}
		}
		slices.SortStableFunc(front, func(a, b *genome) int { return cmp.Compare(b.crowding, a.crowding) })
		sorted = append(sorted, front...)
	}
	copy(individuals[len(sorted):], e.copies)
}
