package bind

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
)

func (g *GraphValue) WriteTo(c *lang.Call, out *Output) error {
	labels := CommunitiesArg(c, "communities")
	if labels != nil && labels.Len() != g.Len() {
		return fmt.Errorf("the graph has %d steps, but the communities have %d", g.Len(), labels.Len())
	}
	layout := cmp.Or(map[string]string{"tgraph": "dynbench"}[out.Format], out.Format)
	switch {
	case layout == "greene" && labels != nil:
		return out.folder(g.Len(), graphFiles(c, out, "edges", g.Graph, nil), communityFiles(c, out, labels))
	case layout == "greene":
		return out.folder(g.Len(), graphFiles(c, out, "edges", g.Graph, nil))
	case layout == "graphml" && out.Extension == "":
		return out.folder(g.Len(), graphFiles(c, out, layout, g.Graph, labels))
	case !slices.Contains([]string{"csv", "steps", "dynbench", "edges", "gexf", "graphml"}, layout):
		return out.UnknownFormat("a Graph", "csv", "steps", "gexf", "graphml", "greene", "dynbench", "tgraph", "edges")
	}
	return out.File(out.Path, func(w io.Writer) error { return out.writer(c, layout).WriteGraph(c.Context(), w, g.Graph, labels) })
}

var communityFormats = []string{"csv", "steps", "greene", "dynbench", "tcomms", "comm"}

func (v *CommunitiesValue) WriteTo(c *lang.Call, out *Output) error {
	switch layout := cmp.Or(map[string]string{"tcomms": "dynbench"}[out.Format], out.Format); layout {
	case "greene":
		return out.folder(v.Len(), communityFiles(c, out, v.Communities))
	case "csv", "steps", "dynbench", "comm":
		return out.File(out.Path, func(w io.Writer) error { return out.writer(c, layout).WriteCommunities(c.Context(), w, v.Communities) })
	case "gexf", "graphml":
		return fmt.Errorf("%s holds communities with their graph: use write(graph, %q, communities=…)", layout, out.Path)
	}
	return out.UnknownFormat("a Communities value", communityFormats...)
}

// writer notes each kind of loss once, however many files it writes.
func (o *Output) writer(c *lang.Call, layout string) format.DetailedWriter {
	noted := map[string]bool{}
	plain := format.Writer{Layout: layout, Note: func(loss string) {
		if !noted[loss] {
			noted[loss] = true
			c.Note("%s: %s", o.Host.Shown(o.Path), loss)
		}
	}}
	return format.DetailedWriter{Writer: plain, Times: c.Bool("times"), Attributes: c.Bool("attributes")}
}

// stepFiles are one file for each step, with one extension.
type stepFiles struct {
	extension string
	fill      func(w io.Writer, t int) error
}

func graphFiles(c *lang.Call, out *Output, layout string, g *graph.Graph, labels *community.Communities) stepFiles {
	writer := out.writer(c, layout)
	return stepFiles{layout, func(w io.Writer, t int) error {
		var step *community.Communities
		if labels != nil {
			step = labels.Slice(t, t+1)
		}
		return writer.WriteGraph(c.Context(), w, g.Slice(t, t+1), step)
	}}
}

func communityFiles(c *lang.Call, out *Output, labels *community.Communities) stepFiles {
	writer := out.writer(c, "comm")
	return stepFiles{"comm", func(w io.Writer, t int) error { return writer.WriteCommunities(c.Context(), w, labels.Slice(t, t+1)) }}
}

const maxStepFiles = 100_000

// folder writes NAME/NAME.t01.EXT and so on, as Greene's generator names them.
// The files are made aside and moved in together. They replace an earlier series
// of the same name, whose later steps would otherwise be read back with them.
func (o *Output) folder(steps int, kinds ...stepFiles) error {
	prefix := filepath.Base(filepath.Clean(o.Path))
	switch {
	case o.Path == StandardOutput:
		return fmt.Errorf("%s is a folder of files, so it cannot go to standard output; give a folder's name, or format=\"csv\"", o.Format)
	case steps == 0 || steps > maxStepFiles:
		return fmt.Errorf("a folder holds from 1 to %d steps, not %d; a CSV file holds any number", maxStepFiles, steps)
	case o.Path == "" || strings.HasSuffix(strings.ToLower(prefix), ".gz"):
		return errors.New("this format is a folder of plain files; give the folder's name")
	case strings.HasPrefix(prefix, "."): // the files must not be hidden
		prefix = "steps"
	}
	staging := ".theseus-" + rand.Text()[:10]
	root, name, err := o.Host.Reach(filepath.Join(o.Path, staging))
	if err != nil {
		return err
	}
	folder := filepath.Dir(name)
	defer func() {
		_ = root.RemoveAll(name)
		_ = root.Remove(folder) // only if it is empty, after a failure
		_ = root.Close()
	}()
	var files, extensions []string
	for _, kind := range kinds {
		extensions = append(extensions, kind.extension)
		for t := range steps {
			files = append(files, fmt.Sprintf("%s.t%0*d.%s", prefix, max(2, len(strconv.Itoa(steps))), t+1, kind.extension))
			if err := o.File(filepath.Join(o.Path, staging, files[len(files)-1]), func(w io.Writer) error { return kind.fill(w, t) }); err != nil {
				return err
			}
		}
	}
	for _, file := range files {
		keepMode(root, filepath.Join(folder, file), filepath.Join(name, file))
	}
	entries, err := fs.ReadDir(root.FS(), filepath.ToSlash(folder))
	series := regexp.MustCompile(`^\.t\d+\.(` + strings.Join(extensions, "|") + `)$`)
	for _, entry := range entries {
		if rest, ours := strings.CutPrefix(entry.Name(), prefix); err == nil && ours && series.MatchString(rest) {
			err = root.Remove(filepath.Join(folder, entry.Name()))
		}
	}
	for i := 0; err == nil && i < len(files); i++ {
		err = root.Rename(filepath.Join(name, files[i]), filepath.Join(folder, files[i]))
	}
	return o.Host.cannotWrite(o.Path, err)
}
