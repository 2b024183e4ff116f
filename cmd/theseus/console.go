package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A console keeps a progress bar and the script's own lines from mixing.
type console struct {
	stdout, stderr io.Writer
	wantsBar       bool

	mu       sync.Mutex
	bar      *progressbar.ProgressBar
	barTask  string
	since    time.Time // when the bar appeared
	doneThen int
	openLine bool // the last text had no line end, so a bar would erase it
}

func newConsole(progress bool) *console {
	c := &console{wantsBar: progress && term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"}
	c.stdout, c.stderr = &consoleFile{c, os.Stdout}, &consoleFile{c, os.Stderr}
	return c
}

type consoleFile struct {
	console *console
	file    *os.File
}

// Fd lets builtins ask whether they print to a terminal.
func (f *consoleFile) Fd() uintptr { return f.file.Fd() }

func (f *consoleFile) Write(text []byte) (int, error) {
	c := f.console
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		_ = c.bar.Clear()
	}
	if len(text) > 0 {
		c.openLine = text[len(text)-1] != '\n'
	}
	return f.file.Write(text)
}

type progress struct {
	task        string
	done, total int
}

// patience is how long work must last to deserve a bar, and the pace of redrawing.
const patience = 200 * time.Millisecond

// showProgress returns the reporter for work.WithProgress, nil in a pipe, and the
// function that ends the showing.
func (c *console) showProgress() (report func(string, int, int), hide func()) {
	if !c.wantsBar {
		return nil, func() {}
	}
	var latest atomic.Pointer[progress]
	var drawing sync.WaitGroup
	done := make(chan struct{})
	drawing.Go(func() {
		defer c.draw(nil)
		for {
			select {
			case <-done:
				return
			case <-time.After(patience):
				c.draw(latest.Load())
			}
		}
	})
	return func(task string, done, total int) { latest.Store(&progress{task, done, total}) }, func() {
		close(done)
		drawing.Wait()
	}
}

func (c *console) draw(p *progress) {
	c.mu.Lock()
	defer c.mu.Unlock()
	idle := p == nil || p.done >= p.total || c.openLine
	if c.bar != nil && (idle || p.task != c.barTask || p.total != c.bar.GetMax() || int64(p.done) < c.bar.State().CurrentNum) {
		_ = c.bar.Clear()
		c.bar = nil
	}
	if idle {
		return
	}
	if c.bar == nil {
		c.barTask, c.bar = p.task, progressbar.NewOptions(p.total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(p.task),
			progressbar.OptionShowCount(), progressbar.OptionSetWidth(24), progressbar.OptionSetPredictTime(false))
		c.since, c.doneThen = time.Now(), p.done
	}
	// The bar's own estimate would count what was done before it appeared.
	if advance := p.done - c.doneThen; advance > 0 {
		left := time.Duration(float64(time.Since(c.since)) * float64(p.total-p.done) / float64(advance))
		c.bar.Describe(fmt.Sprintf("%s, %v left", p.task, left.Round(time.Second)))
	}
	_ = c.bar.Set(p.done)
}
