package community

import "github.com/theseus-bench/theseus/core/internal/history"

// A Cursor visits steps in any order but most cheaply forward, reusing its
// memory: what it returns is valid until it moves to another step. Each
// goroutine needs its own. A step outside the communities is empty.
type Cursor struct {
	communities  *Communities
	reader       history.Reader
	at           int
	now, before  place
	moved        bool // from before to now, by the last seek
	decoded      bool
	step         Step
	joined, left []Membership
}

// A place is a step of the log, whose memberships are built only on demand.
type place struct {
	step, version int
	built         bool
	set           history.Set
}

// Cursor returns a new cursor on the communities.
func (c *Communities) Cursor() *Cursor { return &Cursor{communities: c, at: -1, now: place{step: -1}} }

func (c *Cursor) seek(t int) {
	if t == c.at {
		return
	}
	logStep := c.communities.first + t
	if t < 0 || t >= c.communities.steps {
		logStep = -1
	}
	version := c.communities.log.Version(logStep, c.now.version)
	if c.at, c.moved = t, version != c.now.version; c.moved {
		c.before, c.now, c.decoded = c.now, place{step: logStep, version: version}, false
	}
}

func (c *Cursor) members(p *place) history.Set {
	if !p.built {
		p.set, p.built = c.reader.Seek(c.communities.log, p.step), true
	}
	return p.set
}

// Step returns step t.
func (c *Cursor) Step(t int) *Step {
	if c.seek(t); !c.decoded {
		c.step.decode(c.members(&c.now).Keys, c.communities.renumber)
		c.decoded = true
	}
	return &c.step
}

// Same reports, at no cost, that step t is certainly the same as the step that
// the cursor visited before it (an empty one, for a new cursor).
func (c *Cursor) Same(t int) bool {
	c.seek(t)
	return !c.moved
}

// Changes returns, ordered by node, the memberships that step t has and the step
// visited before it had not, and the reverse.
func (c *Cursor) Changes(t int) (joined, left []Membership) {
	c.joined, c.left = c.joined[:0], c.left[:0]
	if c.Same(t) {
		return nil, nil
	}
	note := func(key uint64, _, after float64) {
		node, label := history.Split(key)
		if renumber := c.communities.renumber; renumber != nil {
			node = renumber[node]
		}
		if node >= 0 && after != 0 {
			c.joined = append(c.joined, Membership{node, label})
		} else if node >= 0 {
			c.left = append(c.left, Membership{node, label})
		}
	}
	if exact := c.communities.log.ExactChanges(c.before.version, c.now.version); exact != nil {
		for i, key := range exact.Keys {
			note(key, 0, exact.Weight(i))
		}
		return c.joined, c.left
	}
	// The reader keeps two sets, so they must be its latest two.
	c.now.built = c.now.built && c.before.built
	history.Diff(c.members(&c.before), c.members(&c.now), note)
	return c.joined, c.left
}
