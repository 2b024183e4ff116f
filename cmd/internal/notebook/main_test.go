package main

import (
	"bytes"
	"errors"
	"os"
	"testing"
)

func TestTheTutorialNotebookIsNotStale(t *testing.T) {
	page, pageErr := os.ReadFile("../../../docs/tutorial.md")
	shipped, notebookErr := os.ReadFile("../../../docs/tutorial.ipynb")
	want, err := convert(string(page))
	if err := errors.Join(pageErr, notebookErr, err); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(shipped, want) {
		t.Error("docs/tutorial.ipynb is stale: run make docs")
	}
}
