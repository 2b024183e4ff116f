package activity

import (
	"context"
	"encoding/binary"
	"math"
	"slices"
)

const (
	leadingColumns = 128 // of the first panel, on which rows are compared
	otherColumns   = 96  // of all the other panels
	// The other panels only settle what the first leaves open.
	otherWeight = 0.1
	// A missing label says less about where a node belongs than a different one.
	gapCost = 0.3
	// Having the same labels at other times keeps together the nodes that replace
	// one another in a community.
	profileWeight = 0.5
)

// orderRows puts nodes with like histories next to each other, which makes bands.
// Labels need not last: what matters most is which nodes share one at a step.
func (m *Map) orderRows(ctx context.Context) error {
	histories, rowsOf, leading := m.histories()
	distance, profiles := make([][]float32, len(histories)), make([]profile, len(histories))
	weights := make([]float32, len(m.Panels[0].Sets))
	for i, a := range histories {
		if err := ctx.Err(); err != nil {
			return err
		}
		distance[i], profiles[i] = make([]float32, len(histories)), profileOf(a[:leading])
		clear(weights)
		for _, stay := range profiles[i] {
			weights[stay.cell] = stay.weight
		}
		for j, b := range histories[:i] {
			d := disagreement(a[:leading], b[:leading]) + otherWeight*disagreement(a[leading:], b[leading:])
			d += profileWeight * (1 - profiles[j].dot(weights))
			distance[i][j], distance[j][i] = d, d
		}
	}
	path := chainClusters(distance)
	shorten(path, distance)
	if len(path) > 0 && path[0] > path[len(path)-1] {
		slices.Reverse(path)
	}
	var order []int
	for _, history := range path {
		order = append(order, rowsOf[history]...)
	}
	m.reorder(order)
	return nil
}

// reorder moves to each row the one that order names for it.
func (m *Map) reorder(order []int) {
	old := make([]int32, len(order))
	permute := func(column []int32) {
		copy(old, column)
		for row, from := range order {
			column[row] = old[from]
		}
	}
	permute(m.Nodes)
	for _, p := range m.Panels {
		for _, column := range p.Cells {
			permute(column)
		}
	}
}

// histories returns the distinct rows over some columns, of which the leading
// ones are the first panel's, and the rows that have each.
func (m *Map) histories() (histories [][]int32, rowsOf [][]int, leading int) {
	var columns [][]int32
	for i, p := range m.Panels {
		most := leadingColumns
		if i > 0 {
			most = otherColumns/(len(m.Panels)-1) + 1
		}
		for _, column := range Spread(len(p.Cells), most) {
			columns = append(columns, p.Cells[column])
		}
	}
	seen, leading := map[string]int{}, min(len(m.Panels[0].Cells), leadingColumns)
	var key []byte
	for row := range m.Nodes {
		history := make([]int32, len(columns))
		key = key[:0]
		for i, column := range columns {
			history[i], key = column[row], binary.LittleEndian.AppendUint32(key, uint32(column[row]))
		}
		id, known := seen[string(key)]
		if !known {
			anticipate(history[:leading])
			id = len(histories)
			seen[string(key)], histories, rowsOf = id, append(histories, history), append(rowsOf, nil)
		}
		rowsOf[id] = append(rowsOf[id], row)
	}
	return histories, rowsOf, leading
}

// anticipate counts the time of an event under way for the community that it leads
// to, which makes that a band even if it lasts only a step.
func anticipate(history []int32) {
	for i := len(history) - 2; i >= 0; i-- {
		if history[i] == Unknown && history[i+1] >= 0 {
			history[i] = history[i+1]
		}
	}
}

// A profile is a unit vector: the root of the share of its labelled time that a
// node spends in each cell.
type profile []stay

type stay struct {
	cell   int32
	weight float32
}

func profileOf(history []int32) profile {
	cells := slices.DeleteFunc(slices.Clone(history), func(cell int32) bool { return cell < 0 })
	slices.Sort(cells)
	var p profile
	for rest := cells; len(rest) > 0; {
		length, _ := slices.BinarySearch(rest, rest[0]+1)
		p, rest = append(p, stay{rest[0], float32(math.Sqrt(float64(length) / float64(len(cells))))}), rest[length:]
	}
	return p
}

func (p profile) dot(weights []float32) (sum float32) {
	for _, s := range p {
		sum += s.weight * weights[s.cell]
	}
	return sum
}

func disagreement(a, b []int32) float32 {
	var different, gaps int32
	b = b[:len(a)]
	for i, x := range a {
		if y := b[i]; x != y {
			different++
			gaps -= (x | y) >> 31
		}
	}
	return (float32(different-gaps) + gapCost*float32(gaps)) / float32(max(len(a), 1))
}

// chainClusters returns the leaves of the average-linkage tree, built by a chain
// of nearest neighbours. Two clusters are joined at their closest ends.
func chainClusters(distance [][]float32) []int {
	n := len(distance)
	if n == 0 {
		return nil
	}
	between, leaves := make([][]float32, n), make([][]int, n)
	for i := range n {
		between[i], leaves[i] = slices.Clone(distance[i]), []int{i}
	}
	var chain []int
	for len(leaves[0]) < n {
		if len(chain) == 0 {
			chain = append(chain, 0)
		}
		a, previous := chain[len(chain)-1], -1
		if len(chain) > 1 {
			previous = chain[len(chain)-2]
		}
		b := previous
		for c := range n {
			if c != a && leaves[c] != nil && (b < 0 || between[a][c] < between[a][b]) {
				b = c
			}
		}
		if b != previous {
			chain = append(chain, b)
			continue
		}
		chain, a, b = chain[:len(chain)-2], min(a, b), max(a, b)
		share := float32(len(leaves[b])) / float32(len(leaves[a])+len(leaves[b]))
		for c := range n {
			between[a][c] += share * (between[b][c] - between[a][c])
			between[c][a] = between[a][c]
		}
		leaves[a], leaves[b] = join(leaves[a], leaves[b], distance), nil
	}
	return leaves[0]
}

func join(a, b []int, distance [][]float32) []int {
	toB := func(leaf int) float32 { return min(distance[leaf][b[0]], distance[leaf][b[len(b)-1]]) }
	if toB(a[0]) < toB(a[len(a)-1]) {
		slices.Reverse(a)
	}
	if end := distance[a[len(a)-1]]; end[b[len(b)-1]] < end[b[0]] {
		slices.Reverse(b)
	}
	return append(a, b...)
}

// shorten reverses stretches of a path while that lowers the distance between
// neighbours (2-opt), which is the length of the borders in the picture.
func shorten(path []int, distance [][]float32) {
	link := func(i, j int) float32 {
		if i < 0 || j >= len(path) {
			return 0
		}
		return distance[path[i]][path[j]]
	}
	const passes, tolerance = 6, 1e-5
	for pass, improved := 0, true; improved && pass < passes; pass++ {
		improved = false
		for i := range path {
			for j := i + 1; j < len(path); j++ {
				if link(i-1, j)+link(i, j+1) < link(i-1, i)+link(j, j+1)-tolerance {
					slices.Reverse(path[i : j+1])
					improved = true
				}
			}
		}
	}
}
