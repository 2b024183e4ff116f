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
	Tasks  int      // the most tasks in one array
	Sbatch []string // from slurm.ParseOptions
	// FromFile is set if the script's name is that of its file.
	FromFile bool
	Notes    io.Writer // where news of the jobs goes
	// If the context is cancelled with Detach as its cause, the array is left running.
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

	// busy is locked during Sweep. An interrupted interpreter may return before Sweep has
	// cancelled its tasks, and this makes Close wait for that.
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
	// A script in a file is known by its name, so that it keeps its folder when it is edited
	// between two tries. Any other script is known by its text.
	text := script.Text
	if o.FromFile {
		text = nil
	}
	name := shortDigest(script.Folder, filepath.Clean(script.Name), text, script.Params, script.Seed)
	r.folder, err = filepath.Abs(filepath.Join(script.Out, ".theseus-slurm", name))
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
	name := fmt.Sprintf("sweep-%d-%s", len(r.sweeps)+1, shortDigest(identity, r.binaryDigest))
	folder := &sweepFolder{path: filepath.Join(r.folder, name)}
	// Start has looked too, but the script may have run for hours since.
	if err := refuseLinks(r.folder); err != nil {
		return nil, err
	}
	r.sweeps = append(r.sweeps, folder)
	if err := newGathering(r, s, identity, folder).complete(ctx); err != nil {
		return nil, err
	}
	// Every cell is in the journal now, so this computes nothing: it prints their output and builds the table.
	result, err := s.Run(ctx)
	r.tables = append(r.tables, result)
	return result, err
}

// storeTables writes the results of finished sweeps for the tasks to read. Each file is named
// after its contents, so that none changes under the tasks of an earlier try.
func (r *Run) storeTables() error {
	for len(r.tables) > 0 {
		data, err := encodeTable(r.tables[0])
		path := filepath.Join(r.folder, digest(data)+".table")
		if err == nil {
			err = writeAtomically(path, data)
		}
		if err != nil {
			return err
		}
		r.tableFiles = append(r.tableFiles, path)
		r.tables = slices.Delete(r.tables, 0, 1)
	}
	return nil
}

// noticeEdits tells the user, once, that the script's file has changed. That is no error,
// since the tasks run the text in the plan.
func (r *Run) noticeEdits() {
	if !r.FromFile || r.toldOfEdits {
		return
	}
	text, _ := os.ReadFile(r.script.Name)
	if !bytes.Equal(text, r.script.Text) {
		r.toldOfEdits = true
		r.note("%s has changed since the run began; this run and its tasks keep the text that it began with",
			r.script.Name)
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
	// A sweep's folder that remains is an unfinished run's, whose tasks may still need the tables.
	entries, _ := os.ReadDir(r.folder)
	if succeeded && !slices.ContainsFunc(entries, os.DirEntry.IsDir) {
		_ = os.RemoveAll(r.folder)
		_ = os.Remove(filepath.Dir(r.folder)) // only if it is empty
	}
}
