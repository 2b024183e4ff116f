package format

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// A series is the files behind a path.
type series struct {
	paths []string
	times []float64 // from the files' names, or their positions; nil for a plain file
	dated bool      // the names hold dates, and times are Unix seconds
}

var (
	digits    = regexp.MustCompile(`\d+`)
	labelFile = regexp.MustCompile(`label|metadata|community|communities|truth`)
	// Files in a folder that are never what is being read.
	notData        = []string{".timeline", ".events", ".stats", ".md", ".pdf", ".png", ".svg", ".html", ".log", ".py", ".star"}
	graphFiles     = []string{".edges", ".edgelist", ".tgraph", "network.dat"}
	communityFiles = []string{".comm", ".cmty", ".tcomms", "community.dat"}
)

// plainName returns a file's name in lower case, without folder or packing.
func plainName(path string) string {
	name := strings.ToLower(filepath.Base(path))
	for _, packing := range []string{".gz", ".bz2", ".zst"} {
		name = strings.TrimSuffix(name, packing)
	}
	return name
}

func endsWith(path string, endings ...string) bool {
	name := plainName(path)
	return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(name, ending) })
}

func findSeries(path string, communities bool, style cells.Style) (series, error) {
	info, err := os.Stat(path)
	switch {
	case path == "-" || err == nil && !info.IsDir():
	case err == nil:
		return folderSeries(path, communities, style)
	case strings.Contains(path, "://"):
		return series{}, fmt.Errorf("%s: only files can be read; download it first", path)
	case strings.ContainsAny(path, "*?["):
		matches, err := filepath.Glob(path)
		if err != nil {
			return series{}, fmt.Errorf("%s: %w", path, err)
		}
		matches = slices.DeleteFunc(matches, hidden)
		if len(matches) == 0 {
			return series{}, fmt.Errorf("%s: no file matches", path)
		}
		return inOrder(matches, style)
	}
	return series{paths: []string{path}}, nil
}

func hidden(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || strings.HasPrefix(filepath.Base(path), ".") || strings.HasSuffix(path, "~")
}

// folderSeries takes a folder's files if their names differ only in numbers.
func folderSeries(folder string, communities bool, style cells.Style) (series, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return series{}, err
	}
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return seriesAmong(folder, names, communities, style)
}

// seriesAmong is folderSeries for the names in a folder or an archive.
func seriesAmong(folder string, names []string, communities bool, style cells.Style) (series, error) {
	wanted, unwanted, what := graphFiles, communityFiles, "edges"
	if communities {
		wanted, unwanted, what = communityFiles, graphFiles, "communities"
	}
	var paths, sure []string
	for _, entry := range names {
		path, name := filepath.Join(folder, entry), plainName(entry)
		if hidden(path) || endsWith(path, slices.Concat(notData, unwanted)...) || isFolderClutter(name) {
			continue
		}
		paths = append(paths, path)
		if endsWith(path, wanted...) {
			sure = append(sure, path)
		}
	}
	if sure != nil {
		paths = sure
	}
	// Beside other files, JSON describes the data. Alone, it is the data.
	isJSON := func(path string) bool { return endsWith(path, ".json") }
	if others := slices.DeleteFunc(slices.Clone(paths), isJSON); len(others) > 0 {
		paths = others
	}
	if len(paths) == 0 {
		return series{}, fmt.Errorf("%s: the folder has no files of %s", folder, what)
	}
	pattern := func(path string) string {
		if _, ok := timeNamed(path); ok {
			return "*" + strings.TrimLeft(plainName(path), "-0123456789.")
		}
		return digits.ReplaceAllString(plainName(path), "*")
	}
	// A data set often comes as one file of edges and one of labels.
	if len(paths) == 2 && labelFile.MatchString(plainName(paths[0])) != labelFile.MatchString(plainName(paths[1])) {
		otherKind := func(path string) bool { return labelFile.MatchString(plainName(path)) != communities }
		return series{paths: slices.DeleteFunc(paths, otherKind)}, nil
	}
	for _, path := range paths {
		if pattern(path) != pattern(paths[0]) {
			return series{}, fmt.Errorf("%s: %s and %s are not steps of one series; pass a file, or a glob%s", folder,
				filepath.Base(paths[0]), filepath.Base(path), globsAmong(folder, paths))
		}
	}
	if len(paths) == 1 && !digits.MatchString(plainName(paths[0])) {
		return series{paths: paths}, nil
	}
	return inOrder(paths, style)
}

// globsAmong ends a message with the globs that the numbers in the files' names give.
func globsAmong(folder string, paths []string) string {
	const mostShown = 4
	var globs []string
	for _, path := range paths {
		name := filepath.Base(path)
		glob := fmt.Sprintf("%q", filepath.Join(folder, digits.ReplaceAllString(name, "*")))
		numbered := digits.MatchString(plainName(name))
		if numbered && !slices.Contains(globs, glob) && len(globs) < mostShown {
			globs = append(globs, glob)
		}
	}
	if globs == nil {
		return ""
	}
	return " such as " + strings.Join(globs, " or ")
}

// stackSingleSteps makes each file of a series a step if all of them hold only their own step 0,
// as the files do that write makes of single steps.
func (c *collection) stackSingleSteps() {
	if len(c.parts) < 2 || !c.first.Timed || c.first.Numbering == records.TimesFirst || c.first.AddsAndRemoves {
		return
	}
	for _, part := range c.parts {
		later := slices.ContainsFunc(part.Start, func(start float64) bool { return start != 0 })
		longer := slices.ContainsFunc(part.End, func(end float64) bool { return end != 1 })
		if later || longer {
			return
		}
	}
	for _, part := range c.parts {
		part.Start, part.End = nil, nil
	}
	c.first.Timing = records.Timing{}
}

// isFolderClutter reports the files that lie beside published data: its description, its licence,
// and the thumbnails that Windows leaves.
func isFolderClutter(name string) bool {
	return strings.HasPrefix(name, "readme") || strings.HasPrefix(name, "licen") || name == "thumbs.db"
}
