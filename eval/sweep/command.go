package sweep

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// DependOnCommand is DependOnPath for a program and the files among its arguments.
// Call it before the program runs, and the function that it returns afterwards.
func DependOnCommand(ctx context.Context, command []string) (ended func()) {
	if len(command) == 0 {
		return func() {}
	}
	DependOnProgram(ctx, command[0])
	others := map[string]os.FileInfo{}
	for _, path := range possiblePaths(command[1:]) {
		info, err := os.Stat(path)
		switch {
		case err != nil || !info.Mode().IsRegular():
		case slices.Contains(scriptExtensions, strings.ToLower(filepath.Ext(path))):
			DependOnPath(ctx, path)
		default:
			others[path] = info
		}
	}
	// Any other file that changes while the program runs is its output, such as a log.
	return func() {
		for path, before := range others {
			after, err := os.Stat(path)
			if err == nil && after.Size() == before.Size() && after.ModTime().Equal(before.ModTime()) {
				DependOnPath(ctx, path)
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
