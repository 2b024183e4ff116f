package verdict

import (
	"context"
	"math"

	"github.com/theseus-bench/theseus/core/work"
)

// A round fits to some slices without one fold of the pairs, and predicts those pairs in other slices.
type round struct {
	fold     int
	from, to int32 // the slices that it predicts, without to
	visible  []int
}

// A trial is one way to find labels, with how well they have predicted in the rounds so far.
type trial struct {
	reading Reading
	table   *table
	fit     fitter
	labels  [][]int32 // by round
	tally
}

// A tally sums up predictions.
type tally struct {
	earned         [][]float64 // by fold, and by the first entry of a pair
	seen, expected [2]float64  // across and inside
	squares        float64     // of the amounts seen
	unforeseen     float64     // the amount with an end that the fit had not seen
}

// run goes on to the given number of rounds.
func (t *trial) run(ctx context.Context, rounds []round) error {
	done := len(t.labels)
	fit := func(i int) ([]int32, error) {
		return t.fit(ctx, t.table.sample(rounds[done+i].visible, rounds[done+i].fold))
	}
	return work.Ordered(ctx, len(rounds)-done, func() func(int) ([]int32, error) { return fit },
		func(i int, labels []int32) error {
			t.labels = append(t.labels, labels)
			t.add(t.table, rounds[done+i], labels)
			return nil
		})
}

// add lets each hidden pair earn (seen − expected)·(s − mean s). The score s is 0 across groups, and
// inside a group with a share f of the activity it is ln(1 + 1/2f), since a small group is the bolder guess.
func (t *tally) add(table *table, r round, labels []int32) {
	entries := table.hidden[r.fold]
	predicted := func(e entry) bool {
		return r.from <= e.slice && e.slice < r.to && labels[e.u] != unlabelled && labels[e.v] != unlabelled
	}
	volumes, inside, total := make([]float64, len(labels)), make([]float64, len(labels)), 0.0
	for _, e := range entries {
		if predicted(e) {
			expected := float64(e.expected)
			volumes[labels[e.u]] += expected
			volumes[labels[e.v]] += expected
			total += expected
			if labels[e.u] == labels[e.v] {
				inside[labels[e.u]] += expected
			}
		}
	}
	if total == 0 {
		return
	}
	scores, mean := volumes, 0.0
	for label, volume := range volumes {
		// The floor is for a group that no random pair has hit.
		scores[label] = math.Log1p(total / max(volume, total/float64(len(labels))))
		mean += scores[label] * inside[label] / total
	}
	if t.earned == nil {
		t.earned = make([][]float64, len(table.hidden))
	}
	if t.earned[r.fold] == nil {
		t.earned[r.fold] = make([]float64, len(entries))
	}
	first := 0
	for i, e := range entries {
		if e.u != entries[first].u || e.v != entries[first].v {
			first = i
		}
		if !predicted(e) {
			if r.from <= e.slice && e.slice < r.to {
				t.unforeseen += float64(e.seen)
			}
			continue
		}
		side, score := 0, -mean
		if labels[e.u] == labels[e.v] {
			side, score = 1, score+scores[labels[e.u]]
		}
		t.earned[r.fold][first] += float64(e.seen-e.expected) * score
		t.seen[side] += float64(e.seen)
		t.expected[side] += float64(e.expected)
		t.squares += float64(e.seen) * float64(e.seen)
	}
}

// z is what the pairs have earned, in standard errors. It treats pairs as independent, but not the
// edges of one pair.
func (t *tally) z() float64 {
	sum, squares := 0.0, 0.0
	for _, fold := range t.earned {
		for _, earned := range fold {
			sum, squares = sum+earned, squares+earned*earned
		}
	}
	// Rounding alone leaves this much, where every pair has exactly what is expected of it.
	const noise = 1e-10
	if squares <= noise*t.squares {
		return 0
	}
	return sum / math.Sqrt(squares)
}

// contrast is how many times as much, for their activity, hidden pairs meet inside as across.
func (t *tally) contrast() float64 {
	seen := t.seen[0] + t.seen[1]
	if seen == 0 || t.expected[0] == 0 || t.expected[1] == 0 {
		return 1
	}
	// Half an edge of the usual size on each side keeps the ratio finite.
	half := t.squares / seen / 2
	return (t.seen[1] + half) / (t.expected[1] + half) / ((t.seen[0] + half) / (t.expected[0] + half))
}

// gain is the log-likelihood ratio of a hidden edge over activity alone, in nats, when all pairs inside
// have one rate and all others another.
func (t *tally) gain() float64 {
	seen, expected, gain := t.seen[0]+t.seen[1], t.expected[0]+t.expected[1], 0.0
	for side := range t.seen {
		if t.seen[side] > 0 && t.expected[side] > 0 {
			gain += t.seen[side] / seen * math.Log(t.seen[side]/seen/(t.expected[side]/expected))
		}
	}
	return max(gain, 0)
}
