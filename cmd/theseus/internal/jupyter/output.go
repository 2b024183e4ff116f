package jupyter

import (
	"crypto/rand"
	"fmt"
	"html"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// refreshInterval is the pace at which text and progress are sent. A message for
	// each line would exceed the rate at which Jupyter's server passes them on.
	refreshInterval = 200 * time.Millisecond
	// mostPrinted keeps an endless loop from filling the browser's memory, in bytes a cell.
	mostPrinted = 8 << 20
)

// An Output sends what the running cell prints and displays, in order. It discards
// what comes between cells, and is safe for concurrent use.
type Output struct {
	publish  func(parent *request, kind string, content object)
	progress atomic.Pointer[progress]

	mu      sync.Mutex
	cell    *request // nil between cells
	stream  string   // the stream of the pending text
	pending strings.Builder
	printed int
	barID   string // "" until the cell has shown progress
	bar     progress
}

type progress struct {
	task        string
	done, total int
}

// Stream returns a writer to "stdout" or "stderr".
func (o *Output) Stream(name string) io.Writer { return streamWriter{o, name} }

type streamWriter struct {
	output *Output
	name   string
}

func (w streamWriter) Write(text []byte) (int, error) {
	o := w.output
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.cell == nil || o.printed > mostPrinted {
		return len(text), nil
	}
	if o.stream != w.name {
		o.flush()
		o.stream = w.name
	}
	o.pending.Write(text[:min(len(text), mostPrinted-o.printed)])
	o.printed += len(text)
	if o.printed > mostPrinted {
		fmt.Fprintf(&o.pending, "\n... a cell shows only its first %d MB of text; use write for more\n", mostPrinted>>20)
	}
	return len(text), nil
}

// Display shows a value, given by media type, below what has been printed so far.
func (o *Output) Display(data, metadata map[string]any) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.cell != nil {
		o.flush()
		o.publish(o.cell, "display_data", displayContent(data, metadata))
	}
}

// Progress records how far a task has come. It is cheap, since only the latest figure is drawn.
func (o *Output) Progress(task string, done, total int) {
	o.progress.Store(&progress{task, done, total})
}

func displayContent(data, metadata object) object {
	content := object{"data": object{}, "metadata": object{}}
	if data != nil {
		content["data"] = data
	}
	if metadata != nil {
		content["metadata"] = metadata
	}
	return content
}

// begin directs the output to a cell until end is called.
func (o *Output) begin(cell *request) (end func()) {
	o.mu.Lock()
	o.cell, o.printed, o.barID, o.bar = cell, 0, "", progress{}
	o.mu.Unlock()
	o.progress.Store(nil)

	var refreshing sync.WaitGroup
	ended := make(chan struct{})
	refreshing.Go(func() {
		for {
			select {
			case <-ended:
				return
			case <-time.After(refreshInterval):
				o.mu.Lock()
				o.flush()
				o.drawBar(o.progress.Load())
				o.mu.Unlock()
			}
		}
	})
	return func() {
		close(ended)
		refreshing.Wait()
		o.mu.Lock()
		defer o.mu.Unlock()
		o.flush()
		o.drawBar(nil)
		o.cell = nil
	}
}

func (o *Output) flush() {
	if o.pending.Len() > 0 {
		o.publish(o.cell, "stream", object{"name": o.stream, "text": o.pending.String()})
		o.pending.Reset()
	}
}

// drawBar redraws the cell's one progress bar in place, or empties it if no work is under way.
func (o *Output) drawBar(latest *progress) {
	bar, data := progress{}, object{"text/plain": "", "text/html": ""}
	if latest != nil && latest.done < latest.total {
		bar = *latest
		text := fmt.Sprintf("%s: %d of %d", bar.task, bar.done, bar.total)
		data["text/plain"] = text
		data["text/html"] = fmt.Sprintf(`<progress value="%d" max="%d"></progress> %s`,
			bar.done, bar.total, html.EscapeString(text))
	}
	if bar == o.bar {
		return
	}
	o.bar = bar
	kind := "update_display_data"
	if o.barID == "" {
		kind, o.barID = "display_data", rand.Text()
	}
	content := displayContent(data, nil)
	content["transient"] = object{"display_id": o.barID}
	o.publish(o.cell, kind, content)
}
