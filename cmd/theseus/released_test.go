package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// releasesFolder has a folder of fixtures for each release, named by its commit, and the scripts from which the next
// release's are made. A release's own binary made its fixtures, and they never change.
const releasesFolder = "testdata/releases"

var (
	recordBinary = flag.String("record-binary", "", "the released binary whose fixtures TestRecordRelease makes")
	recordCommit = flag.String("record-commit", "", "the commit of that binary")
)

// A binary is the command line that starts Theseus, perhaps through an emulator.
type binary []string

// current is the code under test, which TestMain puts in PATH.
var current = binary{"theseus"}

// output runs the binary in a folder, and returns its standard output.
func (b binary) output(t *testing.T, folder string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), b[0], slices.Concat(b[1:], args)...)
	command.Dir, command.Stderr = folder, &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command.Args, err, &stderr)
	}
	return string(stdout)
}

// seededDigests runs a release's seeded.star, and returns a line for each case, with the digest of what it printed.
func (b binary) seededDigests(t *testing.T, release string) string {
	t.Helper()
	var digests strings.Builder
	for _, section := range strings.Split("\n"+b.output(t, release, "run", "seeded.star"), "\n== ")[1:] {
		name, body, _ := strings.Cut(section, "\n")
		fmt.Fprintf(&digests, "%x %s\n", sha256.Sum256([]byte(body)), name)
	}
	return digests.String()
}

func forEachRelease(t *testing.T, test func(t *testing.T, release string)) {
	t.Helper()
	scripts, err := filepath.Glob(filepath.Join(releasesFolder, "*", "seeded.star"))
	if err != nil || len(scripts) == 0 {
		t.Fatalf("found no release in %s: %v", releasesFolder, err)
	}
	for _, script := range scripts {
		release := filepath.Dir(script)
		t.Run(filepath.Base(release), func(t *testing.T) { test(t, release) })
	}
}

func readFixture(t *testing.T, folder, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil || len(text) == 0 {
		t.Fatalf("the fixture %s is missing or empty: %v", name, err)
	}
	return string(text)
}

func compareWithFixture(t *testing.T, got, release, name string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(readFixture(t, release, name), "\n")
	if len(gotLines) != len(wantLines) {
		t.Fatalf("got %d lines, but %s has %d:\n%s", len(gotLines), name, len(wantLines), got)
	}
	for i, want := range wantLines {
		if gotLines[i] != want {
			t.Errorf("%s:%d\n     now: %s\nreleased: %s", name, i+1, gotLines[i], want)
		}
	}
}

func checkReleasedSeeds(t *testing.T, b binary) {
	forEachRelease(t, func(t *testing.T, release string) {
		compareWithFixture(t, b.seededDigests(t, release), release, "seeded.txt")
	})
}

func TestReleasedSeedsGiveTheSameGraphs(t *testing.T) { checkReleasedSeeds(t, current) }

func TestReleasedFilesStillOpen(t *testing.T) {
	forEachRelease(t, func(t *testing.T, release string) {
		// Resuming a journal may write to it, so the script runs on a copy.
		copied := t.TempDir()
		if err := os.CopyFS(copied, os.DirFS(release)); err != nil {
			t.Fatal(err)
		}
		got := current.output(t, filepath.Join(copied, "stored"), "run", "../stored.star")
		compareWithFixture(t, got, release, "stored.txt")
	})
}

func TestReleasedInterfaceStillHolds(t *testing.T) {
	now := current.describeInterface(t)
	forEachRelease(t, func(t *testing.T, release string) {
		for _, broken := range interfaceBreaks(readFixture(t, release, "interface.txt"), now) {
			t.Error(broken)
		}
	})
}

// TestRecordRelease is how `make record` makes a release's fixtures.
func TestRecordRelease(t *testing.T) {
	if *recordBinary == "" || *recordCommit == "" {
		t.Skip("only `make record` runs this")
	}
	released, release := binary{*recordBinary}, filepath.Join(releasesFolder, *recordCommit)
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	save := func(name, text string) { must(os.WriteFile(filepath.Join(release, name), []byte(text), 0o666)) }

	must(os.Mkdir(release, 0o777)) // fails if the release has fixtures already
	t.Cleanup(func() {
		if t.Failed() {
			must(os.RemoveAll(release))
		}
	})
	stored := filepath.Join(release, "stored")
	must(os.Mkdir(stored, 0o777))
	for _, script := range []string{"seeded.star", "stored.star"} {
		save(script, readFixture(t, releasesFolder, script))
	}
	save("interface.txt", released.describeInterface(t))
	save("seeded.txt", released.seededDigests(t, release))
	save("stored.txt", released.output(t, stored, "run", "../stored.star", "store=true"))
}
