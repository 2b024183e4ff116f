package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// pythonWith returns an interpreter that has the packages, or skips the test.
func pythonWith(t *testing.T, packages ...string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("runs Python")
	}
	const probe = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))"
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, append([]string{"-c", probe}, packages...)...).Run() == nil {
			return python
		}
	}
	t.Skipf("no Python with %s", strings.Join(packages, ", "))
	return ""
}

// blockOf returns the first block of code in a language on a page of the manual.
func blockOf(t *testing.T, page, language string) string {
	t.Helper()
	fence := regexp.MustCompile("(?ms)^```" + language + "\n(.*?)^```$")
	block := fence.FindStringSubmatch(contentsOf(repository, "docs/"+page))
	if block == nil {
		t.Fatalf("%s has no block of %s", page, language)
	}
	return block[1]
}
