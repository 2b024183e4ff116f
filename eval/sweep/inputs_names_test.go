package sweep

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestAChangedFileIsNamedOnce(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	module := filepath.Join(folder, "module.py")
	changed := map[string]bool{"mine.py": true, filepath.Join(folder, "mine.py"): true, module: true}
	got, want := distinctNames(changed), []string{module, "mine.py"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAFileThatACellWroteIsNoInputOfIt(t *testing.T) {
	outerContext, outer := withRecorder(t.Context(), nil)
	ctx, inner := withRecorder(outerContext, nil)
	Wrote(ctx, "./own.csv")
	read := input{pathInput, "data.csv", "digest"}
	inner.add(input{pathInput, "own.csv", "digest"}, read)
	for _, r := range []*recorder{inner, outer} {
		if got := r.sorted(); !slices.Equal(got, []input{read}) {
			t.Errorf("got the inputs %v, want only %v", got, read)
		}
	}
}
