package work

import (
	"context"
	"fmt"
	"math"
)

// A Limit is a size that is checked before memory is taken for it.
type Limit int

// The limited sizes.
const (
	Nodes Limit = iota // distinct nodes of one graph
	Edges              // edges of one step, or stored for one graph
	Steps              // steps of one graph
)

var limits = [...]struct {
	name     string
	standard int
}{{"nodes", 20_000_000}, {"edges", 200_000_000}, {"steps", 10_000_000}}

func (l Limit) String() string { return limits[l].name }

// WithLimit sets a limit. Indices are 32-bit, so it cannot exceed 2³⁰.
func WithLimit(ctx context.Context, l Limit, most int) context.Context {
	return context.WithValue(ctx, l, min(most, math.MaxInt32/2))
}

// Value returns the limit in force under ctx.
func (l Limit) Value(ctx context.Context) int {
	if most, ok := ctx.Value(l).(int); ok {
		return most
	}
	return limits[l].standard
}

// Check returns an error that states the size if it is above the limit. The
// size is a float so that callers can compute it without overflow.
func (l Limit) Check(ctx context.Context, size float64) error {
	if most := l.Value(ctx); !(size <= float64(most)) {
		return fmt.Errorf("%.0f %s asked for, above the limit of %d (--max-%s raises it)", size, l, most, l)
	}
	return nil
}
