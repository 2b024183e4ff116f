package bind

import (
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
)

// smallShare is the share of nodes, or of (node, step) pairs, below which a score
// leaves out more than it judges, and so comes with a note.
const smallShare = 0.5

func NoteFewShared(c *lang.Call, other string, names, found *graph.Names) {
	if names == found {
		return
	}
	shared := names.Len() + found.Len() - names.Union(found).Len()
	if float64(shared) < smallShare*float64(names.Len()) {
		noteOnce(c, "the communities share few nodes with the "+other,
			fmt.Sprintf("%d of its %d; check that both spell their nodes alike", shared, names.Len()))
	}
}

// NoteCutShort tells of the events, among those declared, that a run ended too soon for.
func NoteCutShort(c *lang.Call, truth *community.Communities, declared int) error {
	finished, _ := truth.Planted()
	if len(finished) >= declared {
		return nil
	}
	coverage, err := score.Coverage(c.Context(), truth)
	if err == nil {
		noteOnce(c, "steps= cuts events short", fmt.Sprintf("%d of %s did not end by step %d, and %s of the (node, step) pairs can be scored",
			declared-len(finished), Count(declared, "event"), truth.Len()-1, percent(coverage)))
	}
	return err
}

// percent rounds down, so that only the whole is 100%.
func percent(share float64) string { return fmt.Sprintf("%.0f%%", math.Floor(100*share+1e-9)) }

// noteOnce gives a note unless it, or one on the same subject from the same place in the
// script, was given before. In a sweep it omits the details, which would be those of
// whichever cell came first.
func noteOnce(c *lang.Call, subject, details string) {
	note := subject + ": " + details
	if c.Forked() {
		note = "in some cells of a sweep, " + subject
	}
	noted := &HostOf(c.Task).noted
	if _, repeated := noted.LoadOrStore(fmt.Sprint(c.Position(), subject, c.Forked()), true); repeated {
		return
	}
	if _, repeated := noted.LoadOrStore(note, true); !repeated {
		c.Note("%s", note)
	}
}

// Noter returns the function through which the library gives a call's notes. The cells of a
// sweep often read the same file, so among them each note is given once.
func Noter(c *lang.Call) func(string) {
	return func(note string) {
		if c.Forked() {
			if _, repeated := HostOf(c.Task).noted.LoadOrStore(note, true); repeated {
				return
			}
		}
		c.Note("%s", note)
	}
}
