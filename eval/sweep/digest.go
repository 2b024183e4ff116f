package sweep

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

const (
	// missingDigest stands for an input that does not exist.
	missingDigest = "missing"
	// clockResolution is the coarsest tick of file times in use. A file younger than
	// this could change again and keep its time, so its digest is not cached.
	clockResolution = 2 * time.Second
	// digestChunk is how many bytes are hashed between two looks at the context.
	digestChunk = 16 << 20
)

// A digestCache saves the cells of one sweep from each hashing the same file.
type digestCache struct {
	journal os.FileInfo // left out of any folder that holds it; may be nil
	files   sync.Map    // from path to cachedDigest
}

type cachedDigest struct {
	info   os.FileInfo
	digest string
}

// of returns the digest of an input's contents, or "" if it can have none.
func (c *digestCache) of(ctx context.Context, kind, path string) string {
	if kind == programInput {
		found, err := exec.LookPath(path)
		if err != nil {
			return missingDigest
		}
		path = found
	} else if kind != pathInput || path == "-" {
		return ""
	}
	info, err := os.Stat(path)
	if err != nil {
		matches, _ := filepath.Glob(path) // a bad pattern matches nothing
		return c.ofFiles(ctx, matches)
	}
	if !info.IsDir() {
		return c.ofFile(ctx, path, info)
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return ""
	}
	paths := make([]string, len(entries))
	for i, entry := range entries {
		paths[i] = filepath.Join(path, entry.Name())
	}
	return c.ofFiles(ctx, paths)
}

// ofFiles covers names too, since they may give the times of steps. Like the
// readers, it passes over folders, hidden files and editors' backups.
func (c *digestCache) ofFiles(ctx context.Context, paths []string) string {
	if len(paths) == 0 {
		return missingDigest
	}
	hash := sha256.New()
	for _, path := range paths {
		info, err := os.Stat(path)
		hidden := strings.HasPrefix(filepath.Base(path), ".") || strings.HasSuffix(path, "~")
		if err != nil || hidden || info.IsDir() || os.SameFile(info, c.journal) {
			continue
		}
		digest := c.ofFile(ctx, path, info)
		if digest == "" {
			return ""
		}
		_, _ = fmt.Fprintf(hash, "%q %s\n", filepath.ToSlash(path), digest)
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

func (c *digestCache) ofFile(ctx context.Context, path string, info os.FileInfo) string {
	if !info.Mode().IsRegular() {
		return "" // to read a pipe would take its contents from the cell
	}
	stored, _ := c.files.Load(path)
	cached, found := stored.(cachedDigest)
	if found && os.SameFile(cached.info, info) && cached.info.Size() == info.Size() && cached.info.ModTime().Equal(info.ModTime()) {
		return cached.digest
	}
	settled := time.Since(info.ModTime()) > clockResolution
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	for err == nil && ctx.Err() == nil {
		_, err = io.CopyN(hash, file, digestChunk)
	}
	if !errors.Is(err, io.EOF) {
		return ""
	}
	digest := hex.EncodeToString(hash.Sum(nil)[:16])
	if settled {
		c.files.Store(path, cachedDigest{info, digest})
	}
	return digest
}
