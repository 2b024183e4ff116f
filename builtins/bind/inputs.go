package bind

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/lang"
)

// InputPath returns the argument that names a file, folder or glob to read. Every
// builtin that reads must get its path here, before it reads, so that a sweep
// computes the cell again once the contents have changed.
func InputPath(c *lang.Call, param string) string {
	path := c.Text(param)
	if path != "" {
		sweep.DependOnPath(c.Context(), path)
	}
	return path
}

// DependOnCommand is InputPath for a program and the files among its arguments.
// Call it before the program runs, and the function that it returns afterwards.
func DependOnCommand(c *lang.Call, command []string) (ended func()) {
	if len(command) == 0 {
		return func() {}
	}
	sweep.DependOnProgram(c.Context(), command[0])
	others := map[string]os.FileInfo{}
	for _, path := range possiblePaths(command[1:]) {
		info, err := os.Stat(path)
		switch {
		case err != nil || !info.Mode().IsRegular():
		case slices.Contains(scriptExtensions, strings.ToLower(filepath.Ext(path))):
			sweep.DependOnPath(c.Context(), path)
		default:
			others[path] = info
		}
	}
	// Any other file that changes while the program runs is its output, such as a log.
	return func() {
		for path, before := range others {
			after, err := os.Stat(path)
			if err == nil && after.Size() == before.Size() && after.ModTime().Equal(before.ModTime()) {
				sweep.DependOnPath(c.Context(), path)
			}
		}
	}
}

var scriptExtensions = []string{".sh", ".bash", ".py", ".r", ".jl", ".m", ".js", ".pl", ".rb", ".jar", ".star", ".bat", ".ps1"}

// possiblePaths returns each argument and its parts, which finds the files in
// --config=a.toml, in sh -c "python3 a.py {graph}" and in python3 -m a.
func possiblePaths(arguments []string) []string {
	separates := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`"'=,;|&<>()`, r) }
	paths := slices.Clone(arguments)
	for i, argument := range arguments {
		_, value, _ := strings.Cut(argument, "=")
		paths = append(paths, value)
		paths = append(paths, strings.FieldsFunc(argument, separates)...)
		if i > 0 && arguments[i-1] == "-m" {
			paths = append(paths, strings.ReplaceAll(argument, ".", "/")+".py")
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}
