package record

import (
	"math"
	"slices"
)

// standsOut is the number of standard errors by which a count must exceed the usual to be more than chance.
const standsOut = 5

// Even reports whether nodes change label at much the same rate at all times. It takes, for each time,
// how many nodes did and how many could have. The usual rate is the lower quartile, since every second
// time may have an event.
func Even(changes, chances []float64) bool {
	var rates []float64
	for t, nodes := range chances {
		if nodes > 0 {
			rates = append(rates, changes[t]/nodes)
		}
	}
	slices.Sort(rates)
	for t, nodes := range chances {
		if nodes > 0 {
			if usual := nodes * rates[(len(rates)-1)/4]; changes[t] > usual+standsOut*math.Sqrt(usual+1) {
				return false
			}
		}
	}
	return true
}
