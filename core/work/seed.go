package work

import "math/rand/v2"

// Seed derives from a seed the seed of the independent stream named by path,
// such as a step number. Work split this way gives the same result in any order.
func Seed(seed uint64, path ...uint64) uint64 {
	seed = scramble(seed)
	for _, p := range path {
		seed = scramble(seed ^ scramble(p+1))
	}
	return seed
}

// Rand returns the random stream of Seed(seed, path...).
func Rand(seed uint64, path ...uint64) *rand.Rand {
	seed = Seed(seed, path...)
	return rand.New(rand.NewPCG(seed, scramble(seed)))
}

// scramble is the SplitMix64 output function.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
