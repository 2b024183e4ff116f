package read

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/lang"
)

// autoWindow is the window that is chosen from the data.
const autoWindow = "auto"

var errAutoWindowNeedsEdges = errors.New(`window="auto" is chosen from edges; read the graph with it, and pass that as graph=`)

// cutStream makes the graph that the arguments about steps ask for.
func cutStream(c *lang.Call, s *stream.Stream, notes *bind.ReadingNotes) (*graph.Graph, error) {
	o := stepOptions(c)
	o.Account = notes.Keep
	if o.Window != autoWindow {
		return s.Graph(c.Context(), o)
	}
	if o.Step != "" {
		return nil, errors.New(`step slides a window of a known length, so it cannot go with window="auto"`)
	}
	windows, err := describe.Windows(c.Context(), s, o)
	if err != nil {
		return nil, err
	}
	o.Window = windows[0].Window
	chosen := strconv.Quote(o.Window)
	if o.Window == "" {
		chosen, o.Origin = "no window", ""
	}
	bind.Noter(c)(fmt.Sprintf(`window="auto" chose %s (%s); describe.windows lists the others`, chosen, windows[0].Why))
	return s.Graph(c.Context(), o)
}

// readWithAutoWindow is read_graph when the rows must be seen before the window is known.
func readWithAutoWindow(c *lang.Call, notes *bind.ReadingNotes) (*graph.Graph, error) {
	path, o := edgesInput(c)
	o.Account = notes.Keep
	s, err := format.ReadStream(c.Context(), path, o)
	if err != nil {
		return nil, err
	}
	return cutStream(c, s, notes)
}
