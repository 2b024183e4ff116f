package history

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomLog mixes small and large steps, written whole or as changes of which some
// change nothing. It returns the set of each step too.
func randomLog(random *rand.Rand, weights []float64) (Log, []Set) {
	const keys = 3000
	var writer Writer
	var sets []Set
	var set Set
	for step := range 150 {
		count := []int{0, 1, 3, 10, 20, 40}[random.IntN(6)]
		if step == 0 || random.IntN(15) == 0 {
			count = keys
		}
		var changes, next Set
		for range count {
			// The low keys change often, so that a key's changes follow one another.
			changes.Append(random.Uint64N([]uint64{30, keys}[random.IntN(2)]), weights[random.IntN(len(weights))])
		}
		changes.KeepLast()
		next.Apply(set, changes)
		if random.IntN(8) == 0 {
			writer.Put(next)
		} else {
			writer.Change(changes)
		}
		set, sets = next, append(sets, next)
	}
	return writer.Log(), sets
}

func TestCursorChangesAreTheDifferenceOfTheSets(t *testing.T) {
	type change struct {
		key           uint64
		before, after float64
	}
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 0))
		log, sets := randomLog(random, [][]float64{{0, 1}, {0, 1, 0.5, 0.1, -2}}[seed%2])
		cursor, step := log.Cursor(), -1
		var before Set
		for range 400 {
			step = (step + []int{1, 1, 1, 1, 2, 4, 1 + random.IntN(len(sets))}[random.IntN(7)]) % len(sets)
			cursor.Move(step)
			if random.IntN(4) == 0 {
				cursor.Set()
			}
			var got, want []change
			cursor.Changes(func(key uint64, from, to float64) { got = append(got, change{key, from, to}) })
			Diff(before, sets[step], func(key uint64, from, to float64) { want = append(want, change{key, from, to}) })
			if !slices.Equal(got, want) || cursor.Size() != len(sets[step].Keys) {
				t.Fatalf("seed %d: the changes or the size of step %d are wrong", seed, step)
			}
			if random.IntN(8) == 0 && !maps.Equal(asMap(cursor.Set()), asMap(sets[step])) {
				t.Fatalf("seed %d: the set of step %d is wrong", seed, step)
			}
			before = sets[step]
		}
	}
}

func TestFollowingChangesBuildsNoSet(t *testing.T) {
	var writer Writer
	for step := range uint64(3000) { // long enough to pass several whole frames
		writer.Change(Set{Keys: []uint64{step % 500}, Weights: []float64{float64(1 + step)}})
	}
	cursor, seen := writer.Log().Cursor(), 0
	for step := range writer.Steps() {
		cursor.Move(step)
		cursor.Changes(func(uint64, float64, float64) { seen++ })
	}
	if seen != writer.Steps() || cursor.reader.applied > 1 {
		t.Errorf("saw %d changes in %d steps, and built the set of frame %d", seen, writer.Steps(), cursor.reader.applied)
	}
}

func TestTurnoverIsTheShareOfKeysThatChange(t *testing.T) {
	var writer Writer
	writer.Put(Set{Keys: []uint64{1, 2, 3, 4}})
	writer.Change(Set{})
	writer.Change(Set{Keys: []uint64{1, 5}, Weights: []float64{0, 1}})
	writer.Change(Set{})
	for span, want := range map[[2]int]float64{{0, 4}: 6.0 / 16, {1, 2}: 6.0 / 8, {2, 2}: 4.0 / 8, {3, 1}: 1, {4, 0}: 1} {
		if got := writer.Log().Turnover(span[0], span[1]); got != want {
			t.Errorf("%d steps from %d have the turnover %v, want %v", span[1], span[0], got, want)
		}
	}
}
