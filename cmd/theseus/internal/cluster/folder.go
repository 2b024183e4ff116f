package cluster

import (
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/theseus-bench/theseus/cmd/theseus/internal/slurm"
	"github.com/theseus-bench/theseus/eval/sweep"
)

const (
	planSuffix    = ".plan"
	journalSuffix = ".jsonl"
	failureSuffix = ".failure"
	// clustersFile names the cluster of a sweep's latest array. It is empty for the local one.
	clustersFile = "clusters"
)

// taskPrefix is what the names of a task's journal, log and failure start with.
func taskPrefix(round string, task int) string { return fmt.Sprintf("%s.%d", round, task) }

// A sweepFolder holds the files of one sweep. Its name covers the sweep's identity
// and the binary, so the cells of another computation are never in it.
type sweepFolder struct {
	path     string
	lockFile *os.File         // open, and so locked, until unlock
	offsets  map[string]int64 // how far each journal has been read
}

// queue finds the arrays that write here, and reports whether any was submitted.
func (f *sweepFolder) queue() (queue slurm.Queue, submitted bool) {
	clusters, err := os.ReadFile(filepath.Join(f.path, clustersFile))
	return slurm.Queue{Name: "theseus-" + shortDigest(f.path), Clusters: string(clusters)}, err == nil
}

func (f *sweepFolder) recordClusters(clusters string) error {
	return writeAtomically(filepath.Join(f.path, clustersFile), []byte(clusters))
}

func (f *sweepFolder) forgetClusters() { _ = os.Remove(filepath.Join(f.path, clustersFile)) }

// refuseLinks fails if a run's folder, its parent or anything in it is a symbolic
// link. A run writes and deletes there, and a link could lead it out of --out.
func refuseLinks(runFolder string) error {
	parent := filepath.Dir(runFolder)
	return filepath.WalkDir(parent, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return nil // it is not there yet, or the first write will say what is wrong
		case filepath.Dir(path) == parent && path != runFolder:
			if entry.IsDir() {
				return filepath.SkipDir // another run's
			}
		case entry.Type()&fs.ModeSymlink != 0:
			return fmt.Errorf("%s is a link, which could lead out of --out; remove it, or choose another --out", path)
		}
		return nil
	})
}

// lock makes a second copy of the command wait. Where locks do not work, the two
// may compute a cell twice, but never write to one file.
func (f *sweepFolder) lock(ctx context.Context, identity sweep.Identity, waiting func()) error {
	path := filepath.Join(f.path, "identity")
	for {
		err := os.MkdirAll(f.path, 0o777)
		if err == nil {
			f.lockFile, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
		}
		if err == nil {
			_, err = sweep.OpenJournal(ctx, f.lockFile, identity, waiting)
		}
		if err != nil {
			return err
		}
		// The command that we waited for may have removed the folder.
		if _, err := os.Stat(path); err == nil {
			return nil
		}
		f.unlock()
	}
}

func (f *sweepFolder) unlock() { _ = f.lockFile.Close() }

// files returns the paths of the folder's files whose names have the prefix and the suffix.
func (f *sweepFolder) files(prefix, suffix string) []string {
	entries, _ := os.ReadDir(f.path)
	var paths []string
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, prefix) && strings.HasSuffix(name, suffix) {
			paths = append(paths, filepath.Join(f.path, name))
		}
	}
	return paths
}

// readJournals loads what tasks have added, and reports whether there was any.
// Each file is opened anew, which is what makes NFS fetch its latest contents.
// What cannot be read now is read later, or computed again.
func (f *sweepFolder) readJournals(into *sweep.Journal) (grown bool) {
	if f.offsets == nil {
		f.offsets = map[string]int64{}
	}
	for _, path := range f.files("", journalSuffix) {
		file, err := os.Open(path)
		if err != nil {
			continue
		}
		before := f.offsets[path]
		f.offsets[path], _ = into.Load(file, before)
		grown = grown || f.offsets[path] > before
		_ = file.Close()
	}
	return grown
}

// failure returns the error that one of a round's tasks has recorded, or nil.
func (f *sweepFolder) failure(round string) *Failure {
	for _, path := range f.files(round+".", failureSuffix) {
		var failure Failure
		data, err := os.ReadFile(path)
		if err == nil && json.Unmarshal(data, &failure) == nil {
			return &failure
		}
	}
	return nil
}

// logTail quotes the end of the first log of a round that has any text.
func (f *sweepFolder) logTail(round string) string {
	const tailLines = 5
	for _, path := range f.files(round+".", ".log") {
		text, _ := os.ReadFile(path)
		if len(text) > 0 {
			lines := strings.Split(strings.TrimSpace(string(text)), "\n")
			tail := lines[max(0, len(lines)-tailLines):]
			return fmt.Sprintf("%s ends with:\n    %s", path, strings.Join(tail, "\n    "))
		}
	}
	return "the tasks printed nothing in " + f.path
}

// otherVersions returns the folders of the same sweep by another script or binary.
func (f *sweepFolder) otherVersions() []*sweepFolder {
	name := filepath.Base(f.path)
	parent := sweepFolder{path: filepath.Dir(f.path)}
	withoutDigest := name[:strings.LastIndexByte(name, '-')+1] // "sweep-N-"
	var others []*sweepFolder
	for _, path := range parent.files(withoutDigest, "") {
		if path != f.path {
			others = append(others, &sweepFolder{path: path})
		}
	}
	return others
}
