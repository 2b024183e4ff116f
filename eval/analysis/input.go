package analysis

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/eval/describe"
)

// fewTimes is the most distinct times of a file that is taken to be in steps already.
const fewTimes = 10

// An input is a stream, and how it became the graph.
type input struct {
	stream  *stream.Stream
	summary stream.Summary
	windows []describe.Window // those tried, best first; nil if there was nothing to choose
}

func (a *Analysis) read(ctx context.Context, s *stream.Stream) (err error) {
	r := &input{stream: s}
	if r.summary, err = s.Summary(ctx); err != nil {
		return err
	}
	if a.Steps, err = r.chooseWindow(ctx, a.options.Steps); err != nil {
		return err
	}
	if a.Graph, err = a.cut(ctx, s); err != nil {
		return err
	}
	if s.Len() == 0 {
		return fmt.Errorf("%s has no row that links two nodes. If it describes the nodes, pass it as nodes= "+
			"beside the network; otherwise say with columns= which columns are the source and the target",
			cmp.Or(a.options.Name, "the stream"))
	}
	a.input = r
	return nil
}

// chooseWindow fills in the window, if the caller left it to the data.
func (r *input) chooseWindow(ctx context.Context, o stream.Options) (_ stream.Options, err error) {
	unsaid := o.Window == "" && o.Step == "" && r.summary.Times > fewTimes
	if o.Window != "auto" && !unsaid {
		return o, nil
	}
	if r.windows, err = describe.Windows(ctx, r.stream, o); err != nil {
		return o, err
	}
	o.Window = r.windows[0].Window
	// Calendar windows such as "day" have their own start. A duration such as "1h" is
	// counted from midnight, so that steps start at 09:00 and not at 08:40:20.
	isDuration := o.Window != "" && allDigits(o.Window[:1])
	if first, dated := r.stream.Clock().Date(r.summary.First); dated && isDuration {
		o.Origin = cmp.Or(o.Origin, first.Format(time.DateOnly))
	}
	return o, nil
}

// cut makes the graph, and keeps the account of it.
func (a *Analysis) cut(ctx context.Context, s *stream.Stream) (*graph.Graph, error) {
	o := a.Steps
	o.Account = func(account reading.Account) {
		a.accounts = append(a.accounts, account)
		if a.Steps.Account != nil {
			a.Steps.Account(account)
		}
	}
	return s.Graph(ctx, o)
}
