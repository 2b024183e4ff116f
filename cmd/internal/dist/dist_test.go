package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func run(t *testing.T, folder string, command ...string) string {
	t.Helper()
	process := exec.Command(command[0], command[1:]...)
	process.Dir = folder
	printed, err := process.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, printed)
	}
	return string(printed)
}

func read(t *testing.T, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestTheLinuxPackagesDoTheMainJobElsewhere(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a release")
	}
	if runtime.GOOS != "linux" {
		t.Skip("this is not Linux")
	}
	t.Chdir("../../..")
	out, stem := t.TempDir(), "theseus-1.2.3-linux-"+runtime.GOARCH
	if err := release("1.2.3", out, []string{"linux/" + runtime.GOARCH}); err != nil {
		t.Fatal(err)
	}
	if sum := fmt.Appendf(nil, "%x  %s.tar.gz\n", sha256.Sum256(read(t, out, stem+".tar.gz")), stem); !bytes.Contains(read(t, out, "SHA256SUMS"), sum) {
		t.Errorf("SHA256SUMS lacks %s", sum)
	}
	run(t, out, "tar", "xzf", stem+".tar.gz")
	binary, elsewhere := filepath.Join(out, stem, "theseus"), t.TempDir()
	run(t, elsewhere, binary, "example", "listing1")
	if !bytes.HasPrefix(read(t, elsewhere, "listing1-sharp.png"), []byte("\x89PNG")) {
		t.Error("the map is no PNG")
	}
	want := "theseus 1.2.3"
	if commit, err := exec.Command("git", "rev-parse", "--short=7", "HEAD").Output(); err == nil {
		want += " (commit " + strings.TrimSpace(string(commit))
	}
	if got := run(t, elsewhere, binary, "version"); !strings.HasPrefix(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if !bytes.Contains(read(t, out, stem, "THIRD-PARTY-LICENCES.txt"), []byte("go.starlark.net")) {
		t.Error("the licences lack Starlark's")
	}
	t.Run("wheel", func(t *testing.T) { wheelWorks(t, out) })
	t.Run("deb", func(t *testing.T) {
		if _, err := exec.LookPath("dpkg-deb"); err != nil {
			t.Skip("no dpkg-deb")
		}
		deb := "theseus-bench_1.2.3_" + runtime.GOARCH + ".deb"
		run(t, out, "dpkg-deb", "--extract", deb, "root")
		if run(t, out, "dpkg-deb", "--field", deb, "Version") != "1.2.3\n" || !bytes.Equal(read(t, out, "root/usr/bin/theseus"), read(t, binary)) {
			t.Error("the package has another version or binary")
		}
	})
}

func TestAZipReadsBack(t *testing.T) {
	data, _ := zipped(under("top", []file{{"docs/a.md", 0o644, []byte("text")}}))
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	if text, err := fs.ReadFile(archive, "top/docs/a.md"); string(text) != "text" {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestAnotherModuleCanDoTheMainJob(t *testing.T) {
	if testing.Short() {
		t.Skip("builds another module")
	}
	root, _ := filepath.Abs("../../..")
	const module = "github.com/theseus-bench/theseus"
	// It borrows our requirements, so that it needs nothing from the network.
	definition := strings.Replace(string(read(t, root, "go.mod")), "module "+module, "module example.com/study", 1) +
		fmt.Sprintf("\nrequire %s v0.0.0\nreplace %s => %q\n", module, module, root)
	folder := t.TempDir()
	for name, data := range map[string][]byte{"go.mod": []byte(definition), "go.sum": read(t, root, "go.sum"), "main.go": read(t, root, "docs/examples/own_detector/main.go")} {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if printed := run(t, folder, "go", "run", "."); !strings.Contains(printed, "louvain   AMI 0.9") || len(read(t, folder, "maps.png")) == 0 {
		t.Error(printed)
	}
}
