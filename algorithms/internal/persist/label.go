package persist

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

const (
	// memory is what is left of a tie after an epoch.
	memory = 0.7
	// recall is the Jaccard similarity above which a vanished label can return.
	recall = 0.5
)

// A tie is a node's fading memory of a label.
type tie struct {
	label, epoch int32 // the last epoch in which the node bore it
	strength     float64
}

// A claim is a community's bid for a label.
type claim struct {
	community, label int32
	strength         float64
	members          int32 // that bore the label when it was last used
}

type lastUse struct{ epoch, size int32 }

// label gives each community the label that its members remember best, strongest
// claim first. So the larger side of a merge or split keeps its label, however
// gradual the change, and a community that returns gets its label back. Labels that
// have strayed to other people are then sent home.
func label(ctx context.Context, epochs []*epoch, nodes int) error {
	ties := make([][3]tie, nodes)
	homes := history{tenures: make([][4]tenure, nodes)}
	var uses []lastUse
	var members kernel.Members
	var claims []claim
	var place []int32 // by label: one more than its latest claim
	fading := make([]float64, len(epochs))
	for age := range fading {
		fading[age] = max(math.Pow(memory, float64(age)), 1e-30)
	}
	for k, e := range epochs {
		now := int32(k)
		members.List(e.community, e.count)
		claims = claims[:0]
		for c := range e.count {
			first := int32(len(claims))
			for _, row := range members.Of(c) {
				for _, t := range ties[e.nodes[row]] {
					if t.strength == 0 {
						continue
					}
					if place[t.label] <= first {
						claims = append(claims, claim{community: int32(c), label: t.label})
						place[t.label] = int32(len(claims))
					}
					bid := &claims[place[t.label]-1]
					if bid.strength += t.strength * fading[now-t.epoch]; t.epoch == uses[t.label].epoch {
						bid.members++
					}
				}
			}
		}
		claims = slices.DeleteFunc(claims, func(bid claim) bool {
			place[bid.label] = 0
			use, size := uses[bid.label], int32(len(members.Of(int(bid.community))))
			if use.epoch == now-1 {
				return 3*bid.members < min(size, use.size)
			}
			return float64(bid.members) <= recall*float64(size+use.size-bid.members)
		})
		slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(b.strength, a.strength) })
		e.label = slices.Repeat([]int32{absent}, e.count)
		steady, taken := make([]bool, e.count), map[int32]bool{}
		for _, bid := range claims {
			if e.label[bid.community] != absent || taken[bid.label] {
				continue
			}
			e.label[bid.community], taken[bid.label] = bid.label, true
			union := int32(len(members.Of(int(bid.community)))) + uses[bid.label].size - bid.members
			steady[bid.community] = float64(bid.members) > recall*float64(union)
		}
		homes.sendHome(e, &members, steady)
		for c := range e.label {
			if e.label[c] == absent {
				e.label[c], uses, place = int32(len(uses)), append(uses, lastUse{}), append(place, 0)
			}
			uses[e.label[c]] = lastUse{now, int32(len(members.Of(c)))}
		}
		homes.record(e, len(uses))
		for row, c := range e.community {
			remember(&ties[e.nodes[row]], e.label[c], now, fading)
		}
		if err := progress(ctx, "label", k+1, len(epochs)); err != nil {
			return err
		}
	}
	return nil
}

// remember strengthens a node's tie to a label, which may replace its weakest.
func remember(ties *[3]tie, label, now int32, fading []float64) {
	faded := func(t *tie) float64 { return t.strength * fading[now-t.epoch] }
	weakest := &ties[0]
	for i := range ties {
		t := &ties[i]
		if t.label == label {
			*t = tie{label, now, faded(t) + 1}
			return
		}
		if faded(t) < faded(weakest) {
			weakest = t
		}
	}
	*weakest = tie{label, now, 1}
}
