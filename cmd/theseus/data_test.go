package main

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/theseus-bench/theseus/builtins/datasets/labelled"
)

// The command that tests launch is this binary too, so no test, example or page has a host to reach.
func init() { dataHost = "" }

func TestDataGet(t *testing.T) {
	pinned := func(name string) labelled.File {
		return labelled.File{Path: "owner/repository/commit/" + name, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte("text of "+name)))}
	}
	realSets := labelled.Sets
	t.Cleanup(func() { labelled.Sets = realSets })
	labelled.Sets = []labelled.Set{{Name: "toy", Credit: "Its makers", Files: []labelled.File{pinned("a.csv"), pinned("b.csv")}}}
	folder := filepath.Join(t.TempDir(), "cache")
	t.Setenv("THESEUS_DATA", folder)

	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		fault, name, _ := strings.Cut(r.URL.Path, "/owner/repository/commit/")
		switch fault + " " + name { // only the second file goes wrong
		case "/missing b.csv":
			w.WriteHeader(http.StatusNotFound)
		case "/cut b.csv":
			w.Header().Set("Content-Length", "1000")
		case "/altered b.csv":
			name = "another"
		}
		_, _ = fmt.Fprint(w, "text of "+name)
	}))
	defer server.Close()
	data := func(args ...string) (string, error) {
		var printed strings.Builder
		root := newRootCommand()
		root.SetArgs(append([]string{"data"}, args...))
		root.SetOut(&printed)
		err := root.Execute()
		return printed.String(), err
	}

	for from, want := range map[string]string{
		server.URL + "/missing": "404 Not Found", server.URL + "/cut": "cut after 13 bytes", server.URL + "/altered": "SHA-256",
	} {
		_, err := data("get", "toy", "--from", from)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "as "+filepath.Join(folder, "b.csv")) {
			t.Errorf("got %v, want %q and where to put the file", err, want)
		}
		if _, err := os.Stat(folder); err == nil {
			t.Fatalf("%s left something behind", from)
		}
	}
	for want, args := range map[string][]string{"there are toy": {"get", "tyo"}, "some of toy": {"get"}, "unknown command": {"gte"}} {
		if _, err := data(args...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("data %v: got %v, want %q", args, err, want)
		}
	}
	if listed, _ := data(); !strings.Contains(listed, "not fetched") {
		t.Errorf("got the list %q", listed)
	}

	// A whole set is not fetched twice, and a damaged one is.
	for round, wantRequests := range []int32{2, 0, 2} {
		if round == 2 {
			saveFile(t, folder, "b.csv", "text of")
		}
		requests.Store(0)
		printed, err := data("get", "all", "--from", server.URL+"/")
		files, _ := os.ReadDir(folder)
		if err != nil || !strings.Contains(printed, "Its makers") || requests.Load() != wantRequests || len(files) != 2 {
			t.Errorf("round %d: got %q, %v, %d requests and the files %v", round, printed, err, requests.Load(), files)
		}
		if got := contentsOf(folder, "b.csv"); got != "text of b.csv" {
			t.Errorf("round %d: the file holds %q", round, got)
		}
	}
}
