package builtins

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

	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A writable is a value that write takes.
type writable interface {
	// writeTo makes its files through out.file. It may read the call's arguments.
	writeTo(c *lang.Call, out *output) error
}

// An output is the request of one call of write.
type output struct {
	ctx  context.Context
	host *Host
	path string // as the script gave it
	// format is the argument or else extension, which is in lower case, without
	// the dot or a final .gz.
	format, extension string
	printed           io.Writer // where the path "-" leads
}

func init() {
	registry.Add(lang.Builtin{
		Name: "write", Source: ours,
		Doc: "Writes a Graph, Communities, Timelines, a Table, a figure, a report or a string, and returns the path written. " +
			"The format follows the extension, and a further .gz compresses. A file appears whole or not at all. A script writes only under --out.",
		Example: exampleGraph + `print(write(g, "graph.csv.gz"))`,
		Params: []lang.Param{
			{Name: "value", Doc: "What to write.", Type: lang.Type{Name: "a Graph, Communities, Timelines, a Table, a figure, a report or a string", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
				if value, ok := v.(writable); ok {
					return value, nil
				}
				if text, ok := v.(starlark.String); ok {
					return plainText(text), nil
				}
				return nil, lang.ErrType
			}}},
			{Name: "path", Type: lang.Text, Doc: "Where, relative to --out. Folders are created. \"-\" is standard output, and then write returns None."},
			{Name: "format", Type: lang.Text, Default: lang.None, Doc: "Overrides the extension. Standard output gets csv without it, or svg for a figure, html for a report and timeline for Timelines. Tables: csv, tsv, json, jsonl, md, tex, parquet. Figures: png, svg, pdf. Strings: txt, md, star. Graphs and communities: csv, steps and the others of docs/formats.md."},
			{Name: "communities", Type: communitiesType, Default: lang.None, KeywordOnly: true, Doc: "Labels to write with a graph, in the formats that can hold them."},
			{Name: "times", Type: lang.Bool, Default: false, KeywordOnly: true, Doc: "Adds the real times of a graph or of communities to CSV and GEXF."},
			{
				Name: "attributes", Type: lang.Bool, Default: false, KeywordOnly: true,
				Doc: "Adds the nodes' attributes to a CSV file of communities. GEXF and GraphML always have them.",
			},
		},
		Run: write,
	})
}

func write(c *lang.Call) (starlark.Value, error) {
	out := &output{ctx: c.Context(), host: hostOf(c.Task), path: c.Text("path"), printed: c.Output()}
	out.extension = strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(out.path), ".gz")), ".")
	if out.format = out.extension; c.Has("format") {
		out.format = strings.ToLower(c.Text("format"))
	}
	value := lang.Arg[writable](c, "value")
	if out.path == standardOutput {
		out.format = cmp.Or(out.format, defaultFormat(value))
		out.extension = out.format
	}
	if _, isGraph := any(value).(*graphValue); c.Has("communities") && !isGraph {
		return nil, errors.New("communities= goes with a Graph")
	}
	if (c.Bool("times") || c.Bool("attributes")) && !hasSteps(value, out.format) {
		return nil, errors.New("times= and attributes= go with a Graph or Communities")
	}
	if out.format == "parquet" {
		value = asParquet{value}
	}
	if !repeats(c.Task) {
		if err := value.writeTo(c, out); err != nil {
			return nil, err
		}
	}
	if out.path == standardOutput {
		return starlark.None, nil
	}
	if err := displayPicture(c, value); err != nil {
		return nil, err
	}
	written := out.host.shown(out.path)
	if written == standardOutput {
		written = "./-" // a reader would take "-" for standard input
	}
	sweep.Wrote(c.Context(), written)
	return starlark.String(written), nil
}

// hasSteps reports whether a value is written as a graph or as communities.
func hasSteps(value writable, format string) bool {
	switch value.(type) {
	case *graphValue, *communitiesValue:
		return true
	case *timelinesValue:
		return format != "timeline"
	}
	return false
}

// unknownFormat is the error for a format that is not among those known.
func (o *output) unknownFormat(what string, known ...string) error {
	if o.format == "" {
		return fmt.Errorf("%q has no extension; %s is written as %s", o.path, what, strings.Join(known, ", "))
	}
	return fmt.Errorf("%s cannot be written as %q%s, only as %s", what, o.format, lang.DidYouMean(o.format, known), strings.Join(known, ", "))
}

// file writes one file, at o.path or another, whole or not at all. A name that
// ends in .gz is compressed.
func (o *output) file(path string, fill func(io.Writer) error) error {
	if path == standardOutput {
		return o.print(fill)
	}
	root, name, err := o.host.reach(path)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	temporary := filepath.Join(filepath.Dir(name), ".theseus-"+rand.Text()[:10])
	file, err := root.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return o.host.cannotWrite(path, err)
	}
	defer func() { _ = root.Remove(temporary) }() // gone already if all went well
	defer func() { _ = file.Close() }()
	// A stopped run may exit before fill notices, and must leave nothing behind.
	defer context.AfterFunc(o.ctx, func() { _, _ = file.Close(), root.Remove(temporary) })()
	keepMode(root, name, temporary)
	buffer := bufio.NewWriterSize(file, 1<<16)
	if strings.HasSuffix(strings.ToLower(path), ".gz") {
		packer := gzip.NewWriter(buffer)
		err = cmp.Or(fill(packer), packer.Close())
	} else {
		err = fill(buffer)
	}
	// Without the sync, a power cut could leave the new name on an empty file.
	err = cmp.Or(o.ctx.Err(), err, buffer.Flush(), syncFile(file), file.Close())
	if err == nil {
		err = root.Rename(temporary, name)
	}
	return o.host.cannotWrite(path, err)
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
		return fmt.Errorf("cannot write %s: %w", h.shown(path), pathError.Err)
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return fmt.Errorf("cannot write %s: %w", h.shown(path), linkError.Err)
	}
	return err
}

// shown is a path to write, as seen from the working directory.
func (h *Host) shown(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(h.Out, path)
}

// reach creates the folders of a file to write, and returns a root that no link
// can leave, with the file's name in it.
func (h *Host) reach(path string) (*os.Root, string, error) {
	if path == "" || os.IsPathSeparator(path[len(path)-1]) {
		return nil, "", fmt.Errorf("%q is not the name of a file", path)
	}
	folder, name := filepath.Clean(h.Out), filepath.Clean(path)
	if h.WriteAnywhere {
		folder, name = filepath.Dir(h.shown(path)), filepath.Base(path)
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
		err = fmt.Errorf("cannot write %s: it is a folder or a device", h.shown(path))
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
