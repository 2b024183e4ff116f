package verdict

import "context"

const (
	// briefSlices is the most slices in the test for brief groups.
	briefSlices = 48
	// mostRoles bounds the search for roles.
	mostRoles = 12
)

// Brief tests for groups that pass too soon for Judge: each slice of time is predicted from those
// on either side. Where all pairs are linked, as by correlations, windows often overlap, so the fit
// skips one slice each way.
func (v *Verdict) Brief(ctx context.Context) (Result, error) {
	r, cuts := v.Record, slicesOf(v.Record, briefSlices)
	count, reach := len(cuts)-1, 1
	if v.dense() {
		reach = 2
	}
	if count <= reach {
		return Result{Contrast: 1}, nil
	}
	p := newPlan(r, count, func(slice int) round {
		r := round{from: int32(slice), to: int32(slice + 1)}
		for _, other := range [...]int{slice - reach, slice + reach} {
			if other >= 0 && other < count {
				r.visible = append(r.visible, other)
			}
		}
		return r
	})
	table, err := newTable(ctx, r, v.Amounts, cuts, p.folds, p.foldsUsed())
	if err != nil {
		return Result{}, err
	}
	t, err := p.hold(ctx, "is it real", 1, &trial{table: table, fit: fitGroups})
	if err != nil {
		return Result{}, err
	}
	return t.result(1), nil
}

// SameTime hides pairs alone. It is for a graph whose nodes come and go so fast that other times say
// nothing of them. Meetings and overlapping windows fool it.
func (v *Verdict) SameTime(ctx context.Context) (Result, error) {
	table := v.trial.table
	p := newPlan(v.Record, 1, func(int) round {
		return round{to: int32(table.sliceCount()), visible: table.allSlices()}
	})
	table, err := newTable(ctx, v.Record, v.Amounts, table.slices, p.folds, p.foldsUsed())
	if err != nil {
		return Result{}, err
	}
	t, err := p.hold(ctx, "is it real", 1, &trial{table: table, fit: fitGroups})
	if err != nil {
		return Result{}, err
	}
	return t.result(1), nil
}

// Blind reports whether most hidden edges had an end that was not seen at the other times.
func (v *Verdict) Blind() bool { return v.trial.unforeseen > v.trial.seen[0]+v.trial.seen[1] }

// PairByPair reports whether edges seem to arise one at a time, so that a test may predict an edge from
// others of its step. Those of meetings do not, nor may those of a dense matrix, such as correlations.
func (v *Verdict) PairByPair() bool { return v.MeetingShares == nil && !v.dense() }

// dense reports whether most edges are in steps at which a large share of the pairs is linked.
func (v *Verdict) dense() bool {
	excess := float32(0)
	for _, e := range v.trial.table.hidden[0] {
		if e.listed {
			excess += e.expected
		} else {
			excess -= e.expected
		}
	}
	return excess > 0
}

// Roles tests for sets of nodes that meet mostly across. It returns each node's role, or -1 if it has
// no edge, and nil if there are no roles. Roles are added for as long as they predict clearly better.
func (v *Verdict) Roles(ctx context.Context) (Result, []int32, error) {
	// Logarithms flatten the busiest pairs, which by itself looks like two roles.
	table := v.plain
	p := lastingPlan(v.Record, table.sliceCount())
	var best Result
	roles := 1
	for ; roles < mostRoles; roles++ {
		t, err := p.hold(ctx, "roles", -1, &trial{table: table, fit: fitRoles(roles + 1)})
		if err != nil {
			return Result{}, nil, err
		}
		result := t.result(-1)
		if roles == 1 && !result.Real() {
			return result, nil, nil
		}
		if result.Gain <= clearLead*best.Gain {
			break
		}
		best = result
	}
	labels, err := table.fitWhole(ctx, fitRoles(roles))
	return best, labels, err
}
