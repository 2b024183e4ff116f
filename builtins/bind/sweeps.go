package bind

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
)

// SweepSeed returns the seed from which the cells of a call's sweeps derive theirs.
func SweepSeed(c *lang.Call) uint64 {
	if c.Has("seed") || c.Forked() {
		return c.Seed() // a sweep inside a cell must differ from cell to cell
	}
	return c.Config().Seed
}

// A SweepRunner runs the sweeps of one call, here or on a cluster, with the journal that
// its argument of that name asks for.
type SweepRunner struct {
	call     *lang.Call
	identity func() sweep.Identity // called only if it is needed, since it may cost much
	journal  *sweep.Journal
	// Close lets other sweeps use the journal.
	Close func()
}

// NewSweepRunner opens the call's journal, if it has one.
func NewSweepRunner(c *lang.Call, identity func() sweep.Identity) (*SweepRunner, error) {
	r, host := &SweepRunner{call: c, identity: identity, Close: func() {}}, HostOf(c.Task)
	if !c.Has("journal") || Repeats(c.Task) {
		return r, nil
	}
	var err error
	if r.journal, r.Close, err = openJournal(c, identity()); err != nil {
		return nil, fmt.Errorf("journal %s: %w", host.Shown(c.Text("journal")), err)
	}
	r.journal.SetVersion(host.Version)
	return r, nil
}

// Run takes the place of the sweep's own Run.
func (r *SweepRunner) Run(ctx context.Context, s sweep.Sweep) (results *table.Table, err error) {
	c, host := r.call, HostOf(r.call.Task)
	if s.Journal, s.Output = r.journal, c.Output(); s.Journal != nil {
		noteResumed(c, s, host.Shown(c.Text("journal")))
	}
	if host.Sweep != nil && !c.Forked() {
		identity := r.identity()
		if s.Journal == nil {
			s.Journal = sweep.NewJournal(identity) // to learn what the cells read
		}
		results, err = host.Sweep(ctx, s, identity)
	} else {
		results, err = s.Run(ctx)
	}
	if err == nil {
		noteChangesMeanwhile(c, s)
	}
	return results, err
}

func openJournal(c *lang.Call, identity sweep.Identity) (journal *sweep.Journal, release func(), err error) {
	host, path := HostOf(c.Task), c.Text("journal")
	// Waiting for the lock of an enclosing sweep would never end.
	if _, open := host.journals.LoadOrStore(host.Shown(path), true); open {
		return nil, nil, errors.New("another sweep of this run is using it")
	}
	var file *os.File
	closeFile := func() {
		_ = file.Close() // every write has been checked
		host.journals.Delete(host.Shown(path))
	}
	root, name, err := host.Reach(path)
	if err == nil {
		file, err = root.OpenFile(name, os.O_RDWR|os.O_CREATE, 0o666)
		_ = root.Close()
	}
	if err == nil {
		journal, err = sweep.OpenJournal(c.Context(), file, identity, func() { c.Note("sweep: waiting for another run to finish with %s", host.Shown(path)) })
	}
	if err != nil {
		closeFile()
	}
	return journal, closeFile, err
}

// noteResumed says which cells come from the journal, and why others do not.
func noteResumed(c *lang.Call, s sweep.Sweep, path string) {
	found, versions := 0, map[string]int{}
	for cell := range s.Cells {
		if version, kept := s.Journal.VersionOf(s.Key(cell)); kept {
			found++
			versions[version]++
		}
	}
	if found > 0 {
		c.Note("sweep: %d of %s are already in %s", found, Count(s.Cells, "cell"), path)
	}
	for _, version := range slices.Sorted(maps.Keys(versions)) {
		cells := Count(versions[version], "cell")
		switch version {
		case HostOf(c.Task).Version:
		case "":
			c.Note("sweep: %s came from another version of Theseus, which did not record the files and programs that cells use; "+
				"if those may have changed, delete %s", cells, path)
		default:
			c.Note("sweep: %s came from another version of Theseus, %s; to compute them with this one, delete %s", cells, version, path)
		}
	}
	if stale, causes := s.Stale(s.Journal); stale > 0 {
		c.Note("sweep: computing %s again, after a change to %s", Count(stale, "cell"), causes)
	}
}

// noteChangesMeanwhile warns if an input changed after a cell had read it. The
// cell is not computed again at once, since that might never end.
func noteChangesMeanwhile(c *lang.Call, s sweep.Sweep) {
	if s.Journal == nil || s.Journal.DropStale(c.Context()) != nil {
		return
	}
	if stale, causes := s.Stale(s.Journal); stale > 0 {
		c.Note("sweep: %s changed while the sweep ran, so %s may be out of date; run again to compute them anew", causes, Count(stale, "cell"))
	}
}
