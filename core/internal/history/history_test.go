package history

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func asMap(s Set) map[uint64]float64 {
	m := map[uint64]float64{}
	for i, key := range s.Keys {
		m[key] = s.Weight(i)
	}
	return m
}

func TestAnyStepReadsBackInAnyOrder(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		var writer Writer
		var want []map[uint64]float64
		state := map[uint64]float64{}
		for range 80 {
			var changes, whole Set
			for range []int{0, 1, 5, 300}[random.IntN(4)] {
				key, weight := Key(random.Int32N(20), random.Int32N(40)-1), float64(random.IntN(2+int(seed%2)))
				changes.Append(key, weight)
				state[key] = weight
			}
			maps.DeleteFunc(state, func(_ uint64, weight float64) bool { return weight == 0 })
			for _, key := range slices.Sorted(maps.Keys(state)) {
				whole.Append(key, state[key])
			}
			if changes.KeepLast(); random.IntN(2) == 0 {
				writer.Change(changes)
			} else {
				writer.Put(whole)
			}
			want = append(want, maps.Clone(state))
		}
		var reader Reader
		var last Set
		for visit, lastStep := 0, 0; visit < 200; visit++ {
			step := (lastStep + []int{1, 1, 3, random.IntN(80)}[random.IntN(4)]) % 80
			got := reader.Seek(writer.Log(), step)
			if !slices.IsSorted(got.Keys) || !maps.Equal(asMap(got), want[step]) || visit > 0 && !maps.Equal(asMap(last), want[lastStep]) {
				t.Fatalf("seed %d: step %d, or step %d read before it, is wrong", seed, step, lastStep)
			}
			last, lastStep = got, step
		}
	}
}

func TestLargeSetsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var writer Writer
	var reader Reader
	state := map[uint64]float64{}
	for step := range 30 {
		for range []int{8 * piece, 1, 100}[step%3] {
			state[random.Uint64N(8*piece)] = float64(random.IntN(2 + step/15))
		}
		maps.DeleteFunc(state, func(_ uint64, weight float64) bool { return weight == 0 })
		var set Set
		for key, weight := range state {
			set.Append(key, weight)
		}
		set.Sort()
		if writer.Put(set); !maps.Equal(asMap(reader.Seek(writer.Log(), step)), state) {
			t.Fatalf("step %d is wrong", step)
		}
	}
}

func TestMemoryFollowsTheChanges(t *testing.T) {
	var writer Writer
	var set Set
	for key := range uint64(1000) {
		set.Append(key, 1)
	}
	for step := range 20000 {
		if step%2 == 0 {
			set.Weights[step%1000]++
		}
		writer.Put(set)
	}
	stored := 0
	for _, f := range writer.Log().frames {
		stored += len(f.Keys)
	}
	if stored > 2*(1000+10000) {
		t.Errorf("%d keys stored for 1000 and 10000 changes", stored)
	}
}
