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
