// Package twin writes the history of some communities as a script of the scenario language, whose
// function twin draws fresh contacts that resemble the data. It works in four stages.
//
//  1. The table of flows gives each node's moves, and the events that account for some. Labels and
//     absences are first taken at their word, and a planted truth brings its own events
//     (history.go, literal.go).
//  2. A teller follows the data with a state of its own, and changes that by statements: one for
//     each event, and repairs for what the events leave over (teller.go, statement.go). If the
//     repairs are few they are all made, and the story is exact. Otherwise they become rates, and
//     only sizes are repaired. If the story is still long, the smallest groups are folded.
//  3. The statements are run, and the contacts are fitted to the graph by simulation (fit.go).
//  4. All that is put in writing (script.go).
package twin

import (
	"context"
	"errors"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/graph"
)

const (
	// fewRepairs is how many lone moves, or tiny groups, are told one by one.
	fewRepairs = 12
	// fewestNodes is how many must take part in an event or a change of size, in a story that is not exact.
	fewestNodes = 3
	// shortStory is the number of statements above which groups are folded.
	shortStory = 60
)

// foldings are the shares of all membership that may be folded, tried in turn. Groups of
// under fewestNodes are folded at any.
var foldings = []float64{0, 0.05, 0.25, 0.5}

// Script returns the text of the script. The graph may be nil.
func Script(ctx context.Context, found *community.Communities, g *graph.Graph, numbered bool) (string, error) {
	if found.Len() == 0 {
		return "", errors.New("the communities have no steps")
	}
	t, err := shortest(ctx, found)
	if err != nil {
		return "", err
	}
	f, err := newFit(ctx, t, g)
	if err != nil {
		return "", err
	}
	times := found.Times()
	if g != nil && times.Numbered() {
		times = g.Times()
	}
	return write(t, f, times, numbered), nil
}

// shortest tells the exact story if that is short, and otherwise leaves out as little as it can.
func shortest(ctx context.Context, found *community.Communities) (*teller, error) {
	table, err := events.NewTable(ctx, found)
	if err != nil {
		return nil, err
	}
	// Sudden events need no help from the table. It is what makes one event of a gradual change,
	// unless the data marks such changes itself, by unknown nodes.
	best, err := exactly(ctx, literalHistory(found, nil))
	_, planted := found.Planted()
	hopeless := len(table.Events()) > 4*shortStory
	if err == nil && !planted && !hopeless && (best == nil || !best.hasUnknown()) {
		var guided *teller
		guided, err = exactly(ctx, literalHistory(found, table))
		if guided != nil && (best == nil || len(guided.statements) < len(best.statements)) {
			best = guided
		}
	}
	if err != nil || best != nil {
		return best, err
	}
	h := inferredHistory(found, table)
	if best, err = exactly(ctx, h); err != nil || best != nil {
		return best, err
	}
	for _, share := range foldings {
		t := newTeller(h)
		t.folded, t.background = h.fold(share)
		if err := t.tell(ctx); err != nil || len(t.statements) <= shortStory {
			return t, err
		}
		// Folding hides events, so a story that stays long is not worth much of it.
		if best == nil || 2*len(t.statements) < len(best.statements) {
			best = t
		}
	}
	return best, nil
}

// exactly returns the exact story, or nil if that is long.
func exactly(ctx context.Context, h *history) (*teller, error) {
	if tiny, _ := h.fold(0); len(tiny) > fewRepairs && !h.planted {
		return nil, nil
	}
	t := newTeller(h)
	t.exact, t.allowance = true, fewRepairs
	if err := t.tell(ctx); err != nil || t.givesUp() {
		return nil, err
	}
	return t, nil
}
