package external

import (
	"os"
	"os/exec"
	"testing"
)

func TestEveryShapeGivesTheSameCommunities(t *testing.T) {
	if testing.Short() {
		t.Skip("runs Python")
	}
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import networkx, pandas, scipy").Run() != nil {
		t.Skip("no Python with networkx, pandas and SciPy")
	}
	check := exec.Command(python, "-B", "testdata/check_shapes.py", "30")
	check.Env = append(os.Environ(), "PYTHONPATH=.")
	if misread, err := check.CombinedOutput(); err != nil || len(misread) > 0 {
		t.Errorf("%v\n%s", err, misread)
	}
}
