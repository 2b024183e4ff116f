package bind

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/theseus-bench/theseus/lang"
	"golang.org/x/term"
)

// An Output is the request of one call of write.
type Output struct {
	Ctx  context.Context
	Host *Host
	Path string // as the script gave it
	// Format is the argument or else extension, which is in lower case, without
	// the dot or a final .gz.
	Format, Extension string
	Printed           io.Writer // where the path "-" leads
}

// UnknownFormat is the error for a format that is not among those known.
func (o *Output) UnknownFormat(what string, known ...string) error {
	if o.Format == "" {
		return fmt.Errorf("%q has no extension; %s is written as %s", o.Path, what, strings.Join(known, ", "))
	}
	return fmt.Errorf("%s cannot be written as %q%s, only as %s", what, o.Format, lang.DidYouMean(o.Format, known), strings.Join(known, ", "))
}

// File writes one file, at o.path or another, whole or not at all. A name that
// ends in .gz is compressed.
func (o *Output) File(path string, fill func(io.Writer) error) error {
	if path == StandardOutput {
		return o.print(fill)
	}
	root, name, err := o.Host.Reach(path)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	temporary := filepath.Join(filepath.Dir(name), ".theseus-"+rand.Text()[:10])
	file, err := root.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return o.Host.cannotWrite(path, err)
	}
	defer func() { _ = root.Remove(temporary) }() // gone already if all went well
	defer func() { _ = file.Close() }()
	// A stopped run may exit before fill notices, and must leave nothing behind.
	defer context.AfterFunc(o.Ctx, func() { _, _ = file.Close(), root.Remove(temporary) })()
	keepMode(root, name, temporary)
	buffer := bufio.NewWriterSize(file, 1<<16)
	if strings.HasSuffix(strings.ToLower(path), ".gz") {
		packer := gzip.NewWriter(buffer)
		err = cmp.Or(fill(packer), packer.Close())
	} else {
		err = fill(buffer)
	}
	// Without the sync, a power cut could leave the new name on an empty file.
	err = cmp.Or(o.Ctx.Err(), err, buffer.Flush(), syncFile(file), file.Close())
	if err == nil {
		err = root.Rename(temporary, name)
	}
	return o.Host.cannotWrite(path, err)
}

// syncFile does not fail on a file system that has no way to sync.
func syncFile(file *os.File) error {
	err := file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// keepMode gives a new file the permissions of the one that it will replace, if any.
func keepMode(root *os.Root, old, replacement string) {
	if info, err := root.Stat(old); err == nil {
		_ = root.Chmod(replacement, info.Mode().Perm()) // some file systems have no modes
	}
}

// cannotWrite puts the script's path in place of any that the system names.
func (h *Host) cannotWrite(path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", h.Shown(path), pathError.Err)
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return fmt.Errorf("cannot write %s: %w", h.Shown(path), linkError.Err)
	}
	return err
}

// Shown is a path to write, as seen from the working directory.
func (h *Host) Shown(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(h.Out, path)
}

// Reach creates the folders of a file to write, and returns a root that no link
// can leave, with the file's name in it.
func (h *Host) Reach(path string) (*os.Root, string, error) {
	if path == "" || os.IsPathSeparator(path[len(path)-1]) {
		return nil, "", fmt.Errorf("%q is not the name of a file", path)
	}
	folder, name := filepath.Clean(h.Out), filepath.Clean(path)
	if h.WriteAnywhere {
		folder, name = filepath.Dir(h.Shown(path)), filepath.Base(path)
	} else if out, err := filepath.Abs(h.Out); err == nil && filepath.IsAbs(path) {
		name, _ = filepath.Rel(out, path)
	}
	outside := fmt.Errorf("%s is outside the output folder %s; a script writes only under --out", path, folder)
	if !filepath.IsLocal(name) {
		return nil, "", outside
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, "", h.cannotWrite(path, err)
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return nil, "", h.cannotWrite(path, err)
	}
	info, err := root.Stat(name)
	switch {
	case err == nil && !info.Mode().IsRegular():
		err = fmt.Errorf("cannot write %s: it is a folder or a device", h.Shown(path))
	case err != nil && strings.Contains(err.Error(), "escapes from parent"): // os exports no such error
		if err = outside; h.WriteAnywhere {
			err = nil
		}
	default:
		err = h.cannotWrite(path, root.MkdirAll(filepath.Dir(name), 0o777))
	}
	if err != nil {
		_ = root.Close()
		return nil, "", err
	}
	return root, name, nil
}

// StandardOutput is the path that stands for what the script prints. A sweep keeps
// that in grid order, and journals it.
const StandardOutput = "-"

// print is file for standard output.
func (o *Output) print(fill func(io.Writer) error) error {
	file, isFile := o.Printed.(interface{ Fd() uintptr })
	if isFile && term.IsTerminal(int(file.Fd())) && (o.Format == "png" || o.Format == "pdf") {
		return fmt.Errorf("a terminal cannot show %s; redirect standard output, or give the name of a file", o.Format)
	}
	buffer := bufio.NewWriterSize(o.Printed, 1<<16)
	if err := cmp.Or(fill(buffer), o.Ctx.Err()); err != nil {
		return err
	}
	return buffer.Flush()
}
