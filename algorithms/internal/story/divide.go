package story

import (
	"math"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

// A divider holds the contacts inside one group or two, pooled over some periods. Its tables are by
// place in the list of their nodes.
type divider struct {
	nodes   []int32
	placeOf []int32 // by node
	offsets []int32
	links   []end // whose partners are places
	degree  []float64
	// Where timing counts, whole holds the group's contacts of all periods, and due is the factor by which
	// each end scales their weights to what is due in these.
	whole      *divider
	ties       *ties
	due        []float64
	side       []float64 // from -1 to 1
	cut, total float64   // the weight between the parts, and in all
	merged     tally     // of one node's links
}

func (d *divider) load(l *ledger, labels [2]int32, nodes []int32, spans ...span) {
	d.nodes, d.placeOf = nodes, kernel.Resized(d.placeOf, l.nodes())
	for place, node := range nodes {
		d.placeOf[node] = int32(place)
	}
	d.offsets, d.links, d.degree = append(d.offsets[:0], 0), d.links[:0], kernel.Zeroed(d.degree, len(nodes))
	for place, node := range nodes {
		d.merged.reset(len(nodes))
		for _, one := range spans {
			one = l.within(node, one)
			for cell := l.base[node] + one.from; cell < l.base[node]+one.to; cell++ {
				if l.label[cell] != labels[0] && l.label[cell] != labels[1] {
					continue
				}
				for _, e := range l.endsOf(cell) {
					if label := l.label[e.partner]; label != labels[0] && label != labels[1] {
						continue
					}
					// A node that has joined since the list was made is left out.
					partner := l.nodeOf[e.partner]
					if at := d.placeOf[partner]; int(at) < len(nodes) && nodes[at] == partner {
						d.merged.add(at, float64(e.weight))
					}
				}
			}
		}
		for _, partner := range d.merged.keys {
			d.links = append(d.links, end{partner, float32(d.merged.amount[partner])})
			d.degree[place] += d.merged.amount[partner]
		}
		d.offsets = append(d.offsets, int32(len(d.links)))
	}
}

func (d *divider) shuffle(random *rand.Rand) {
	d.side = kernel.Resized(d.side, len(d.nodes))
	for place := range d.side {
		d.side[place] = 2*random.Float64() - 1
	}
}

// divide improves the sides, and returns the two parts with the log-likelihood ratio of the weight between
// them over what degrees predict. Sides that are only drawn at random need annealing first.
func (d *divider) divide(anneal bool) (small, large []int32, evidence float64) {
	volume, squares := 0.0, 0.0
	for _, degree := range d.degree {
		volume, squares = volume+degree, squares+degree*degree
	}
	if volume == 0 {
		return nil, nil, 0
	}
	d.findDues(volume)
	if anneal {
		d.anneal(volume)
	}
	volumes := d.decide(volume)
	for place, degree := range d.degree {
		if degree > 0 && d.side[place] > 0 {
			small = append(small, d.nodes[place])
		} else if degree > 0 {
			large = append(large, d.nodes[place])
		}
	}
	if len(small) > len(large) {
		small, large = large, small
	}
	d.cut, d.total = d.cutBy(d.side, d.degree)
	return small, large, fewerThan(d.cut, volumes[0]*volumes[1]/(volume-squares/volume), d.total)
}

func (d *divider) findDues(volume float64) {
	if d.ties == nil {
		return
	}
	wholeVolume := 0.0
	for _, degree := range d.whole.degree {
		wholeVolume += degree
	}
	d.due = kernel.Zeroed(d.due, len(d.degree))
	for place, degree := range d.degree {
		if degree > 0 {
			d.due[place] = degree / d.whole.degree[place] * math.Sqrt(wholeVolume/volume)
		}
	}
}

// pull returns the sum of the sides of a node's partners by weight, and by what exceeds the weight due.
func (d *divider) pull(place int) (pull, timely float64) {
	for _, e := range d.links[d.offsets[place]:d.offsets[place+1]] {
		pull += float64(e.weight) * d.side[e.partner]
	}
	if d.ties == nil {
		return pull, 0
	}
	for _, e := range d.whole.links[d.whole.offsets[place]:d.whole.offsets[place+1]] {
		timely += float64(e.weight) * d.due[e.partner] * d.side[e.partner]
	}
	return pull, pull - d.due[place]*timely
}

// anneal is mean-field annealing on modularity: each node leans gently towards its partners.
func (d *divider) anneal(volume float64) {
	const sweeps, meanLean = 8, 0.7
	balance, strength := 0.0, 0.0
	for place, degree := range d.degree {
		balance += degree * d.side[place]
	}
	// The first sweep only measures how strong the pulls are.
	for range 1 + sweeps {
		squares, active := 0.0, 0.0
		for place, degree := range d.degree {
			if degree == 0 {
				continue
			}
			pull, timely := d.pull(place)
			if pull -= degree * (balance - degree*d.side[place]) / volume; d.ties != nil {
				pull += d.ties.strength * timely
			}
			if squares, active = squares+pull*pull, active+1; strength > 0 {
				side := min(max(meanLean*pull/strength, -1), 1)
				balance, d.side[place] = balance+degree*(side-d.side[place]), side
			}
		}
		strength = math.Sqrt(squares / active)
	}
}

// decide puts each node wholly on the side where it is likeliest, by the story's fit within the group.
// Modularity would prefer equal parts. It returns the volumes of the negative and the positive side.
func (d *divider) decide(volume float64) (volumes [2]float64) {
	const mostSweeps = 6
	for sweep, moved := 0, true; ; sweep++ {
		var sizes [2]float64
		volumes = [2]float64{}
		for place, degree := range d.degree {
			if d.side[place] = math.Copysign(1, d.side[place]); degree > 0 {
				side := int(d.side[place]+1) / 2
				sizes[side], volumes[side] = sizes[side]+1, volumes[side]+degree
			}
		}
		cut, _ := d.cutBy(d.side, d.degree)
		a := newShare(min(1-cut*volume/(volumes[0]*volumes[1]), 1-1/(volume+2)))
		if sweep == mostSweeps || !moved || !(a.aimed > 0) {
			return volumes
		}
		var lift, crowd [2]float64
		for side, part := range volumes {
			reach := part / volume
			lift[side] = math.Log(a.insideRatio(reach)) - a.logRest
			crowd[side] = (part - cut) / 2 * a.aimed / (volume * reach * reach * a.insideRatio(reach))
		}
		moved = false
		for place, degree := range d.degree {
			pull, timely := d.pull(place)
			odds := (degree+pull)/2*lift[1] - (degree-pull)/2*lift[0] - degree*(crowd[1]-crowd[0]) + math.Log(sizes[1]/sizes[0])
			if d.ties != nil {
				odds += d.ties.strength * d.ties.logContrast * timely
			}
			if odds*d.side[place] < 0 {
				d.side[place], moved = -d.side[place], true
			}
		}
	}
}

// cutBy returns the weight between two sides, and in all, among the nodes to which degree gives any.
func (d *divider) cutBy(side, degree []float64) (cut, total float64) {
	for place := range d.nodes {
		for _, e := range d.links[d.offsets[place]:d.offsets[place+1]] {
			if degree[place] > 0 && degree[e.partner] > 0 {
				total += float64(e.weight) / 2
				if side[place] > 0 && side[e.partner] < 0 {
					cut += float64(e.weight)
				}
			}
		}
	}
	return cut, total
}

// fewerThan is the log-likelihood ratio of seeing less than was expected out of a total, and 0 if it is not less.
func fewerThan(seen, expected, total float64) float64 {
	if !(seen < expected && expected < total) {
		return 0
	}
	ratio := (total - seen) * math.Log((total-seen)/(total-expected))
	if seen > 0 {
		ratio += seen * math.Log(seen/expected)
	}
	return ratio
}
