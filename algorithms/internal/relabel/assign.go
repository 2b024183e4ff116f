package relabel

import (
	"container/heap"
	"math"
	"slices"
)

// A Claim is what a row gains by taking a column.
type Claim struct {
	Column int32
	Weight float64
}

// Add raises a row's claim to a column.
func Add(claims []Claim, column int32, weight float64) []Claim {
	at := slices.IndexFunc(claims, func(c Claim) bool { return c.Column == column })
	if at < 0 {
		return append(claims, Claim{column, weight})
	}
	claims[at].Weight += weight
	return claims
}

// Unassigned is the column of a row that takes none, and the row of a column that none takes.
const Unassigned = -1

// Assign gives each row at most one column, and each column to at most one row, so that the total
// weight is highest. It is the Hungarian method in its shortest-path form, which on a sparse table
// visits only the rows that compete for a column.
func Assign(rows [][]Claim) []int32 {
	// The columns are numbered anew, so that the cost follows the claims and not the highest column.
	var columns []int32
	numbers, dense := map[int32]int32{}, make([][]Claim, len(rows))
	for row, claims := range rows {
		for _, c := range claims {
			if _, seen := numbers[c.Column]; !seen {
				numbers[c.Column], columns = int32(len(columns)), append(columns, c.Column)
			}
			dense[row] = append(dense[row], Claim{numbers[c.Column], c.Weight})
		}
	}
	taken := assignDense(dense, len(columns))
	for row, number := range taken {
		taken[row] = Unassigned
		if int(number) < len(columns) {
			taken[row] = columns[number]
		}
	}
	return taken
}

func assignDense(rows [][]Claim, columns int) []int32 {
	// Row r may also take column columns+r, which is its own, gains nothing and stands for none.
	all := columns + len(rows)
	a := assignment{
		rows: rows, columns: int32(columns),
		columnOf: make([]int32, len(rows)), rowOf: slices.Repeat([]int32{Unassigned}, all),
		profit: make([]float64, len(rows)), price: make([]float64, all),
		distance: slices.Repeat([]float64{math.Inf(1)}, all), reachedFrom: make([]int32, all), settled: make([]bool, all),
	}
	for row := range int32(len(rows)) {
		a.add(row)
	}
	return a.columnOf
}

// An assignment keeps profit[r] + price[c] ≥ weight(r, c), with equality where r has taken c.
type assignment struct {
	rows            [][]Claim
	columns         int32
	columnOf, rowOf []int32
	profit, price   []float64

	distance    []float64 // by column, in the present search
	reachedFrom []int32
	settled     []bool
	reached     []int32
	queue       nearestFirst
}

// add assigns one more row, along the cheapest chain of rows that give way to one another.
func (a *assignment) add(newcomer int32) {
	for _, o := range a.rows[newcomer] {
		a.profit[newcomer] = max(a.profit[newcomer], o.Weight-a.price[o.Column])
	}
	a.reach(newcomer, 0)
	free := a.nearestFreeColumn()
	longest := a.distance[free]
	a.profit[newcomer] -= longest
	for _, column := range a.reached {
		if a.settled[column] && column != free {
			a.price[column] += longest - a.distance[column]
			a.profit[a.rowOf[column]] -= longest - a.distance[column]
		}
		a.distance[column], a.settled[column] = math.Inf(1), false
	}
	for column, row := free, int32(Unassigned); row != newcomer; {
		row = a.reachedFrom[column]
		a.rowOf[column] = row
		column, a.columnOf[row] = a.columnOf[row], column
	}
	a.reached, a.queue = a.reached[:0], a.queue[:0]
}

func (a *assignment) nearestFreeColumn() int32 {
	for {
		column := heap.Pop(&a.queue).(Claim).Column
		if a.settled[column] {
			continue
		}
		a.settled[column] = true
		if a.rowOf[column] == Unassigned {
			return column
		}
		a.reach(a.rowOf[column], a.distance[column])
	}
}

// reach offers the search the columns of a row that lies at the given distance.
func (a *assignment) reach(row int32, distance float64) {
	offer := func(o Claim) {
		further := distance + a.profit[row] + a.price[o.Column] - o.Weight
		if a.settled[o.Column] || further >= a.distance[o.Column] {
			return
		}
		if math.IsInf(a.distance[o.Column], 1) {
			a.reached = append(a.reached, o.Column)
		}
		a.distance[o.Column], a.reachedFrom[o.Column] = further, row
		heap.Push(&a.queue, Claim{o.Column, further})
	}
	for _, o := range a.rows[row] {
		offer(o)
	}
	offer(Claim{Column: a.columns + row})
}

// nearestFirst is a heap of columns, whose weights are their distances.
type nearestFirst []Claim

func (q nearestFirst) Len() int           { return len(q) }
func (q nearestFirst) Less(i, j int) bool { return q[i].Weight < q[j].Weight }
func (q nearestFirst) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *nearestFirst) Push(x any)        { *q = append(*q, x.(Claim)) }

func (q *nearestFirst) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
