package scenario

// NumEvents returns how many events a run records if it is not cut short. The
// initial state is none, and an iterative event is one.
func (s *Scenario) NumEvents() int {
	count := 0
	for _, e := range s.events {
		atStart := e.initial && len(e.when.Triggers) == 0 && e.when.Delay == 0 && e.when.Earliest == 0
		if !atStart && !e.hasSequel {
			count++
		}
	}
	return count
}
