package work

import "context"

type progressKey struct{}

// WithProgress sends the progress of long work to report, which must be cheap
// and safe for concurrent use. A nil report silences it.
func WithProgress(ctx context.Context, report func(task string, done, total int)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

// Progress reports that done of a task's total units are finished, and returns
// the context's error so that one call in a loop also polls for cancellation.
func Progress(ctx context.Context, task string, done, total int) error {
	if report, _ := ctx.Value(progressKey{}).(func(string, int, int)); report != nil {
		report(task, done, total)
	}
	return ctx.Err()
}
