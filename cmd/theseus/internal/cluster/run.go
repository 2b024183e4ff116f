package cluster

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/theseus-bench/theseus/cmd/theseus/internal/slurm"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
)

// Options says how to submit.
type Options struct {
	Tasks  int
	Sbatch []string // from slurm.ParseOptions
	// FromFile is set if the script's name is that of its file.
	FromFile bool
	Notes    io.Writer
	// Detach, as the cause of a context's end, leaves the array running.
	Detach error
}

// A Run is the submitting command. The same command in the same place finds the
// same folder, and so the cells and jobs of a run that died.
type Run struct {
	Options
	script       Script
	folder       string
	binary       string
	binaryDigest string

	// busy makes Close wait for a cancellation, which the interpreter may not.
	busy        sync.Mutex
	timings     []float64
	tables      []*table.Table // of finished sweeps, until a plan needs them
	tableFiles  []string
	sweeps      []*sweepFolder
	toldOfEdits bool
}

// Start checks that Slurm is there. It submits nothing yet.
func Start(script Script, o Options) (*Run, error) {
	r := &Run{Options: o, script: script}
	err := slurm.Available()
	if err == nil {
		r.binary, err = os.Executable()
	}
	if err == nil {
		r.binaryDigest, err = digestOfFile(r.binary)
	}
	if err != nil {
		return nil, err
	}
	// A file may be mended between two tries; other scripts have only their text for a name.
	text := script.Text
	if o.FromFile {
		text = nil
	}
	r.folder, err = filepath.Abs(filepath.Join(script.Out, ".theseus-slurm", shortDigest(script.Folder, filepath.Clean(script.Name), text, script.Params, script.Seed)))
	if err != nil {
		return nil, err
	}
	return r, refuseLinks(r.folder)
}

// Timed records a timing of the script, for the tasks to repeat.
func (r *Run) Timed(measured float64) float64 {
	r.timings = append(r.timings, measured)
	return measured
}

// Sweep gives the table and the output of s.Run, with the cells computed by tasks.
// The error of a cell is a *Failure.
func (r *Run) Sweep(ctx context.Context, s sweep.Sweep, identity sweep.Identity) (*table.Table, error) {
	r.busy.Lock()
	defer r.busy.Unlock()
	if s.Journal == nil {
		s.Journal = sweep.NewJournal(identity)
	}
	folder := &sweepFolder{path: filepath.Join(r.folder, fmt.Sprintf("sweep-%d-%s", len(r.sweeps)+1, shortDigest(identity, r.binaryDigest)))}
	// Start has looked too, but the script may have run for hours since.
	if err := refuseLinks(r.folder); err != nil {
		return nil, err
	}
	r.sweeps = append(r.sweeps, folder)
	if err := newGathering(r, s, identity, folder).complete(ctx); err != nil {
		return nil, err
	}
	result, err := s.Run(ctx)
	r.tables = append(r.tables, result)
	return result, err
}

// storeTables names each file after its contents, so that the tasks of an earlier
// try keep theirs.
func (r *Run) storeTables() error {
	for ; len(r.tables) > 0; r.tables = slices.Delete(r.tables, 0, 1) {
		data, err := encodeTable(r.tables[0])
		path := filepath.Join(r.folder, digest(data)+".table")
		if err == nil {
			err = writeWhole(path, data)
		}
		if err != nil {
			return err
		}
		r.tableFiles = append(r.tableFiles, path)
	}
	return nil
}

// noticeEdits only tells, since the tasks run the text in the plan.
func (r *Run) noticeEdits() {
	if !r.FromFile || r.toldOfEdits {
		return
	}
	if text, _ := os.ReadFile(r.script.Name); !bytes.Equal(text, r.script.Text) {
		r.toldOfEdits = true
		r.note("%s has changed since the run began; this run and its tasks keep the text that it began with", r.script.Name)
	}
}

func (r *Run) note(format string, args ...any) { fmt.Fprintf(r.Notes, "slurm: "+format+"\n", args...) }

// Close removes the files of a run that succeeded. After a failure they stay, so
// that a mistake below a long sweep does not cost the sweep.
func (r *Run) Close(succeeded bool) {
	r.busy.Lock()
	defer r.busy.Unlock()
	r.noticeEdits()
	for _, folder := range r.sweeps {
		if succeeded {
			_ = os.RemoveAll(folder.path)
		}
		folder.unlock()
	}
	entries, _ := os.ReadDir(r.folder)
	if succeeded && !slices.ContainsFunc(entries, os.DirEntry.IsDir) {
		_ = os.RemoveAll(r.folder)
		_ = os.Remove(filepath.Dir(r.folder)) // only if it is empty
	}
}
