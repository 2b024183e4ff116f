package sweep

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
)

var testIdentity = Identity{"the seed": "1", "helper": "abc"}

func fileWith(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "journal.jsonl")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func textOf(path string) string {
	text, _ := os.ReadFile(path)
	return string(text)
}

func openFile(t *testing.T, path string) *os.File {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	return file
}

// resume runs a sweep on a journal, and returns its outcome and how many cells it computed.
func resume(t *testing.T, path string, cells int) (string, int) {
	t.Helper()
	var computed atomic.Int64
	s, file := counting(cells, &computed), openFile(t, path)
	defer func() { _ = file.Close() }()
	var err error
	if s.Journal, err = OpenJournal(t.Context(), file, testIdentity, nil); err != nil {
		t.Fatal(err)
	}
	return outcomeOf(t.Context(), t, s), int(computed.Load())
}

func TestAJournalCutAnywhereResumes(t *testing.T) {
	const cells = 3
	want := outcomeOf(t.Context(), t, counting(cells, new(atomic.Int64)))
	path := fileWith(t, "")
	resume(t, path, cells)
	whole := textOf(path)
	for size := range len(whole) + 1 {
		if err := os.WriteFile(path, []byte(whole[:size]), 0o666); err != nil {
			t.Fatal(err)
		}
		kept := max(strings.Count(whole[:size], "\n")-1, 0)
		if got, computed := resume(t, path, cells); got != want || computed != cells-kept || len(textOf(path)) != len(whole) {
			t.Fatalf("cut at %d: computed %d cells, want %d; got\n%s\nwant\n%s", size, computed, cells-kept, got, want)
		}
	}
}

func TestAGrownGridReusesItsCells(t *testing.T) {
	path := fileWith(t, "")
	resume(t, path, 4)
	// A crash can leave zeros where the last line should be.
	path = fileWith(t, textOf(path)+"\x00\x00\x00\"}\n")
	want := outcomeOf(t.Context(), t, counting(9, new(atomic.Int64)))
	for _, missing := range []int{5, 0} {
		if got, computed := resume(t, path, 9); got != want || computed != missing {
			t.Errorf("computed %d cells, want %d; got\n%s\nwant\n%s", computed, missing, got, want)
		}
	}
}

func TestAForeignFileIsRefusedAndKept(t *testing.T) {
	const ours = `{"theseus_journal":1,"identity":{"helper":"abc","the seed":"1"}}` + "\n"
	for text, want := range map[string]string{
		"a,b\n1,2": "not a sweep journal",
		`{"a":1}`:  "not a sweep journal",
		strings.Replace(ours, `"1"`, `"2"`, 1) + "torn":  "what differs: the seed)",
		strings.Replace(ours, "helper", "other", 1):      "what differs: helper, other)",
		strings.Replace(ours, ":1", ":3", 1):             "version 3",
		`{"theseus_journal":1,"ident` + "\n":             "header, is damaged",
		ours + "junk\n" + `{"key":"0","rows":[]}` + "\n": "line 2 is damaged",
	} {
		path := fileWith(t, text)
		if _, err := OpenJournal(t.Context(), openFile(t, path), testIdentity, nil); err == nil || !strings.Contains(err.Error(), want) || textOf(path) != text {
			t.Errorf("%q: got %v and the text %q, want %s", text, err, textOf(path), want)
		}
	}
}

func TestASecondUserWaitsUntilItIsStopped(t *testing.T) {
	path := fileWith(t, "")
	if _, err := OpenJournal(t.Context(), openFile(t, path), testIdentity, nil); err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	if _, err := OpenJournal(ctx, openFile(t, path), testIdentity, stop); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it to wait", err)
	}
}

func TestLoadFollowsAGrowingFile(t *testing.T) {
	path := fileWith(t, "")
	resume(t, path, 3)
	whole, s := textOf(path), counting(3, nil)
	s.Journal = NewJournal(testIdentity)
	var offset int64
	for size := range len(whole) + 1 {
		var err error
		offset, err = s.Journal.Load(strings.NewReader(whole[:size]), offset)
		if want := 3 - max(strings.Count(whole[:size], "\n")-1, 0); err != nil || len(s.Missing()) != want {
			t.Fatalf("at %d: %v, and cells %v are missing; want %d", size, err, s.Missing(), want)
		}
	}
}

func TestTextThatVersion1AlteredIsComputedAgain(t *testing.T) {
	j := NewJournal(nil)
	_, err := j.Load(strings.NewReader(`{"theseus_journal":1,"identity":{}}
{"key":"altered","params":{},"rows":[{"x":"\ufffd"}]}
{"key":"sound","params":{},"rows":[{"x":"é"}]}
`), 0)
	_, altered := j.Lookup("altered")
	_, sound := j.Lookup("sound")
	if err != nil || altered || !sound {
		t.Errorf("got %v; the altered cell is kept: %v; the sound one: %v", err, altered, sound)
	}
}
