package external

import (
	"crypto/sha256"
	"os"
	"runtime"
	"slices"
	"sync"
)

// idleFilesPerCore bounds the idle workers, and so their memory. It lets a comparison
// go back and forth between this many files without starting Python again.
const idleFilesPerCore = 4

// idle holds the workers between calls, the longest unused first. A worker starts only
// when none is idle, so a file has no more than it has had calls at once.
var idle struct {
	sync.Mutex
	workers []*worker
}

// takeWorker returns a worker that has run no outdated code. The caller must release it.
func takeWorker(python, path string) (*worker, error) {
	for {
		w := takeIdle(python, path)
		if w == nil {
			return startWorker(python, path)
		}
		if w.isCurrent() {
			return w, nil
		}
		w.stop()
	}
}

func takeIdle(python, path string) *worker {
	idle.Lock()
	defer idle.Unlock()
	for i, w := range slices.Backward(idle.workers) {
		if w.python == python && w.path == path {
			idle.workers = slices.Delete(idle.workers, i, i+1)
			return w
		}
	}
	return nil
}

func (w *worker) release() {
	if w.spent {
		w.stop()
		return
	}
	idle.Lock()
	defer idle.Unlock()
	idle.workers = append(idle.workers, w)
	if len(idle.workers) > idleFilesPerCore*runtime.NumCPU() {
		idle.workers[0].stop()
		idle.workers = slices.Delete(idle.workers, 0, 1)
	}
}

// isCurrent reports whether the worker is alive, and its files are as it read them.
func (w *worker) isCurrent() bool {
	select {
	case <-w.exited:
		return false
	default:
	}
	for path, digest := range w.sources {
		if digestOf(path) != digest {
			return false
		}
	}
	return true
}

func (w *worker) recordSources(paths []string) {
	for _, path := range paths {
		if _, known := w.sources[path]; known {
			continue
		}
		w.sources[path] = digestOf(path)
		// If the file has changed since Python started, Python may have read an earlier text.
		info, err := os.Stat(path)
		if err == nil && info.ModTime().After(w.started) {
			w.spent = true
		}
	}
}

// A fileDigest is zero for a file that cannot be read.
type fileDigest [sha256.Size]byte

func digestOf(path string) fileDigest {
	text, err := os.ReadFile(path)
	if err != nil {
		return fileDigest{}
	}
	return sha256.Sum256(text)
}
