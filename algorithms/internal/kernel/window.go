package kernel

import (
	"context"
	"slices"
)

// window is the number of successive nodes whose edges and totals fit the cache together.
const window = 1 << 11

// drainByWindow is drain for a network in time order, whose queue is still ascending.
// It brings one window of the queue to rest before it starts on the next, so that the
// cost of a visit does not grow with the network.
func (s *Solver) drainByWindow(ctx context.Context, n *Network, community []int32) (moved bool, err error) {
	s.pending = append(s.pending[:0], s.queue...)
	for nodes := range slices.Chunk(s.pending, window) {
		s.queue = append(s.queue[:0], nodes...)
		s.shuffle(s.queue)
		movedHere, err := s.drain(ctx, n, community, false)
		if err != nil {
			return false, err
		}
		moved = moved || movedHere
	}
	return moved, nil
}
