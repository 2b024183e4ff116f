package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

// The rules are those of docs/architecture.md.
func TestImportsFlowOneWay(t *testing.T) {
	const module = "github.com/theseus-bench/theseus/"
	repository := os.DirFS("../..")
	for folder, allowed := range map[string][]string{
		"core":       {"core"},
		"algorithms": {"algorithms", "core"},
		"eval":       {"eval", "core"},
		"lang":       {"lang", "go.starlark.net"},
		"builtins":   {"builtins", "core", "algorithms", "eval", "lang", "go.starlark.net"},
	} {
		err := fs.WalkDir(repository, folder, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), "../../"+path, nil, parser.ImportsOnly)
			if err != nil {
				return err
			}
			for _, spec := range file.Imports {
				name, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
				if top, _, _ := strings.Cut(name, "/"); (ours || top == "go.starlark.net") && !slices.Contains(allowed, top) {
					t.Errorf("%s imports %s", path, name)
				}
			}
			return nil
		})
		if err != nil {
			t.Error(err)
		}
	}
}
