package community

import "github.com/theseus-bench/theseus/core/internal/history"

// A Cursor visits steps in any order but most cheaply forward, reusing its
// memory: what it returns is valid until it moves to another step. Each
// goroutine needs its own. A step outside the communities is empty.
type Cursor struct {
	communities  *Communities
	members      history.Cursor
	at           int
	decoded      bool
	step         Step
	joined, left []Membership
}

// Cursor returns a new cursor on the communities.
func (c *Communities) Cursor() *Cursor {
	return &Cursor{communities: c, members: c.log.Cursor(), at: -1}
}

func (c *Cursor) seek(t int) {
	if t == c.at {
		return
	}
	logStep := c.communities.first + t
	if t < 0 || t >= c.communities.steps {
		logStep = -1
	}
	c.at = t
	c.members.Move(logStep)
	c.decoded = c.decoded && !c.members.Moved()
}

// Step returns step t.
func (c *Cursor) Step(t int) *Step {
	if c.seek(t); !c.decoded {
		c.step.decode(c.members.Set().Keys, c.communities.renumber)
		c.decoded = true
	}
	return &c.step
}

// Same reports, at no cost, that step t is certainly the same as the step that
// the cursor visited before it (an empty one, for a new cursor).
func (c *Cursor) Same(t int) bool {
	c.seek(t)
	return !c.members.Moved()
}

// Changes returns, ordered by node, the memberships that step t has and the step
// visited before it had not, and the reverse. Moving forward, it takes time in
// proportion to the changes.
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
	c.members.Changes(note)
	return c.joined, c.left
}
