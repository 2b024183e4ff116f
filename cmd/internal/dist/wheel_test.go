package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// The binary here is a stand-in, so nothing is compiled for the other systems.
func TestEachWheelHasItsNameAndLayout(t *testing.T) {
	t.Chdir("../../..")
	for target, tag := range map[string]string{
		"linux/amd64": "manylinux2014_x86_64", "linux/arm64": "musllinux_1_1_aarch64", "darwin/amd64": "macosx_12_0_x86_64",
		"darwin/arm64": "macosx_12_0_arm64", "windows/amd64": "win_amd64", "windows/arm64": "win_arm64",
	} {
		name, data, err := wheel("1.2-rc1", target, file{"program", 0o755, []byte("stand-in")}, file{name: "licences"})
		if err != nil || !strings.HasPrefix(name, "theseus_bench-1.2rc1-py3-none-") || !strings.Contains(name, tag+".") {
			t.Fatalf("%s: %s, %v", target, name, err)
		}
		archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			t.Fatal(err)
		}
		text := func(name string) []byte {
			data, err := fs.ReadFile(archive, name)
			if err != nil {
				t.Fatal(err)
			}
			return data
		}
		const about = "theseus_bench-1.2rc1.dist-info/"
		if !bytes.Contains(text(about+"WHEEL"), []byte("Tag: py3-none-"+tag+"\n")) {
			t.Errorf("%s: WHEEL lacks its tag", target)
		}
		if info, err := fs.Stat(archive, "theseus_bench-1.2rc1.data/scripts/program"); err != nil || info.Mode() != 0o755 {
			t.Errorf("%s: the binary is no script: %v, %v", target, info, err)
		}
		record := text(about + "RECORD")
		for _, member := range archive.File {
			sum := sha256.Sum256(text(member.Name))
			line := fmt.Appendf(nil, "%s,sha256=%s,%d\n", member.Name, base64.RawURLEncoding.EncodeToString(sum[:]), member.UncompressedSize64)
			if member.Name != about+"RECORD" && !bytes.Contains(record, line) {
				t.Errorf("%s: RECORD lacks %s", target, line)
			}
		}
	}
}

func TestVersionsAreSpeltForPip(t *testing.T) {
	for version, want := range map[string]string{
		"0.1.0": "0.1.0", "v2.0-rc1": "2.0rc1", "1.0-3-gAB12": "1.0+3.gab12", "nightly": "0+nightly",
	} {
		if got := pythonVersion(version); got != want {
			t.Errorf("%s: got %s, want %s", version, got, want)
		}
	}
}

const debianPython = "/usr/bin/python3"

const mainJob = `import shutil, sys, theseus_bench as th
graph, truth = th.generate.dsbm(n=40, steps=3, epsilon=0.05, seed=1)
print(th.score.ami(truth, th.detect.python(lambda steps: [truth[t] for t in range(len(steps))])(graph)))
print(th._engine.current().process.args[0] == shutil.which("theseus", path=sys.prefix + "/bin"))
`

// pipInstalls installs into a new virtual environment outside the clone, tries the package there, and returns the folder.
func pipInstalls(t *testing.T, source string) string {
	t.Helper()
	if exec.Command(debianPython, "-c", "import ensurepip").Run() != nil {
		t.Skip("no Python with venv and pip")
	}
	t.Setenv("THESEUS_BINARY", "")
	t.Setenv("PYTHONPATH", "")
	folder := t.TempDir()
	run(t, folder, debianPython, "-m", "venv", "env")
	run(t, folder, folder+"/env/bin/pip", "install", "--no-index", "--no-cache-dir", "--disable-pip-version-check", source)
	if got := run(t, folder, folder+"/env/bin/python", "-c", mainJob); got != "1.0\nTrue\n" {
		t.Errorf("got %q", got)
	}
	if got := run(t, folder, folder+"/env/bin/theseus", "run", "-e", "print(1 + 1)"); got != "2\n" {
		t.Errorf("got %q", got)
	}
	return folder
}

const typedUse = `import theseus_bench as th
graph = th.read_graph("calls.csv", window="day")
found: th.Communities = th.detect.auto(graph, seed=1)
found.to_pandas()
th.detect.auto(graph, seed="one")
th.detect.atuo(graph)
graph.nodez()
`

// wheelWorks installs the wheel that a release left in a folder.
func wheelWorks(t *testing.T, out string) {
	wheels, _ := filepath.Glob(filepath.Join(out, "*.whl"))
	if len(wheels) != 1 {
		t.Fatalf("got the wheels %v, want one", wheels)
	}
	folder := pipInstalls(t, wheels[0])
	if exec.Command(debianPython, "-c", "import mypy").Run() != nil {
		t.Skip("no mypy for the stubs")
	}
	if err := os.WriteFile(filepath.Join(folder, "use.py"), []byte(typedUse), 0o666); err != nil {
		t.Fatal(err)
	}
	check := exec.Command(debianPython, "-m", "mypy", "--strict", "--no-warn-return-any", "--no-silence-site-packages",
		"--python-executable", "env/bin/python", "use.py")
	check.Dir = folder
	printed, _ := check.CombinedOutput() // it must find the three mistakes, and none in the stubs
	for _, want := range []string{"use.py:5: error", "use.py:6: error", "use.py:7: error", "Found 3 errors"} {
		if !bytes.Contains(printed, []byte(want)) {
			t.Errorf("mypy does not say %q:\n%s", want, printed)
		}
	}
}

// It installs the last commit, and not the files as they are now.
func TestPipBuildsThePackageFromGit(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a wheel")
	}
	root, _ := filepath.Abs("../../..")
	if _, err := os.Stat(filepath.Join(root, ".git")); err != nil || runtime.GOOS != "linux" {
		t.Skip("this is no clone on Linux")
	}
	pipInstalls(t, "git+file://"+root+"#subdirectory=cmd/python")
}
