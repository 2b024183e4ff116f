package graph

import "github.com/theseus-bench/theseus/core/internal/history"

// PairKey packs two nodes into a number that does not depend on their order. Keys sort by
// the lower node, and then by the higher.
func PairKey(u, v int32) uint64 { return history.Key(min(u, v), max(u, v)) }

// PairEnds undoes PairKey.
func PairEnds(key uint64) (low, high int32) { return history.Split(key) }
