package sweep

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/theseus-bench/theseus/eval/table"
)

const (
	journalVersion = 2
	headerStart    = `{"theseus_journal":`
)

// An Identity is what a journal's cells were computed from, as digests under the
// names to show the user. Two sweeps may share cells only if theirs are equal.
type Identity map[string]string

// DetailPrefix starts the names in an Identity that a journal keeps with each cell
// and not in its header. A change to one has the cells computed again, where any
// other change has the journal refused. Version 1 journals have no such names.
const DetailPrefix = "the details of "

// Differences returns, in order, the names under which two identities differ.
func (id Identity) Differences(other Identity) []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(id)), maps.Keys(other))
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return id[name] == other[name] })
}

type header struct {
	Version  int      `json:"theseus_journal"`
	Identity Identity `json:"identity"`
}

type entry struct {
	Key     string          `json:"key"`
	Params  table.Row       `json:"params"`
	Rows    []table.Row     `json:"rows"`
	Output  table.ExactText `json:"output,omitempty"`
	Inputs  []input         `json:"inputs,omitempty"`
	Details Identity        `json:"details,omitempty"`
	Version *string         `json:"theseus"` // nil in a line of format version 1
}

func (e entry) result() Result { return Result{e.Rows, string(e.Output)} }

// A Journal is a JSON Lines file: a header with a version and an Identity, then a
// line for each finished cell. It is safe for concurrent use.
type Journal struct {
	identity, details Identity
	digests           digestCache

	mu        sync.Mutex
	file      *os.File // nil if the journal is only in memory
	size      int64    // of its whole lines
	oldHeader bool     // the file's header still says version 1
	version   string   // of the program that adds cells
	// A cell has an entry for each state of its inputs in which it was computed.
	entries map[string][]entry
	changes map[string][]string // for each stale cell
}

// NewJournal returns a journal that is kept only in memory.
func NewJournal(identity Identity) *Journal {
	j := &Journal{identity: Identity{}, details: Identity{}, entries: map[string][]entry{}, changes: map[string][]string{}}
	for name, digest := range identity {
		if value, isDetail := strings.CutPrefix(name, DetailPrefix); isDetail {
			j.details[value] = digest
		} else {
			j.identity[name] = digest
		}
	}
	return j
}

// OpenJournal loads a journal from a file that is open for reading and writing,
// or starts one if the file is empty. It drops a torn last line, and changes no
// file that is not a journal of this identity. If another process has the journal
// open, it calls waiting once and waits. Closing the file ends its use.
func OpenJournal(ctx context.Context, file *os.File, identity Identity, waiting func()) (*Journal, error) {
	for first := true; !tryLock(file); first = false {
		if first && waiting != nil {
			waiting()
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(50 * time.Millisecond):
		}
	}
	j := NewJournal(identity)
	var err error
	if j.size, err = j.Load(file, 0); err != nil {
		return nil, err
	}
	if err := file.Truncate(j.size); err != nil {
		return nil, err
	}
	j.file = file
	if j.digests.journal, err = file.Stat(); err != nil {
		return nil, err
	}
	if j.size == 0 {
		return j, j.appendLine(header{journalVersion, j.identity})
	}
	start := make([]byte, len(headerStart)+1)
	if _, err := file.ReadAt(start, 0); err != nil {
		return nil, err
	}
	j.oldHeader = string(start) == headerStart+"1"
	return j, j.DropStale(ctx)
}

// Load adds the cells of a journal of the same identity, without writing them.
// It reads the whole lines from an offset, and returns the offset after them, so
// that a file can be followed while another process appends to it.
func (j *Journal) Load(file io.ReaderAt, offset int64) (int64, error) {
	reader := bufio.NewReader(io.NewSectionReader(file, offset, 1<<62))
	if start, _ := reader.Peek(len(headerStart)); offset == 0 && !strings.HasPrefix(headerStart, string(start)) {
		return 0, errors.New("this file is not a sweep journal, and is left as it is; give journal= another name")
	}
	for number := 1; ; number++ {
		line, err := reader.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return offset, nil
		} else if err != nil {
			return offset, err
		}
		if offset == 0 {
			err = j.checkHeader(line)
		} else if len(bytes.TrimSpace(line)) > 0 && !j.loadEntry(line) {
			if _, end := reader.Peek(1); end != nil {
				return offset, nil // a crash can tear the last line and still leave its end
			}
			err = fmt.Errorf("line %d is damaged; delete that line to compute its cell again", number)
		}
		if err != nil {
			return offset, err
		}
		offset += int64(len(line))
	}
}

func (j *Journal) loadEntry(line []byte) bool {
	var e entry
	if json.Unmarshal(line, &e) != nil || e.Key == "" {
		return false
	}
	// Version 1 stored this character in place of bytes that are not UTF-8.
	if e.Version == nil && bytes.Contains(line, []byte(`\ufffd`)) {
		return true
	}
	e.Params = nil // only people read them
	j.mu.Lock()
	defer j.mu.Unlock()
	j.keep(e)
	return true
}

func (j *Journal) checkHeader(line []byte) error {
	var h header
	if err := json.Unmarshal(line, &h); h.Version > journalVersion {
		return fmt.Errorf("it has format version %d, and this Theseus reads up to %d; upgrade, or give journal= another name", h.Version, journalVersion)
	} else if err != nil || h.Version < 1 {
		return errors.New("line 1, its header, is damaged; give journal= another name")
	}
	if differing := j.identity.Differences(h.Identity); len(differing) > 0 {
		return fmt.Errorf("it was made by a different script, seed or parameters (what differs: %s), and is left as it is; "+
			"undo the change to resume it, or start afresh by giving journal= another name or deleting the file", strings.Join(differing, ", "))
	}
	return nil
}

func (j *Journal) keep(e entry) {
	j.entries[e.Key] = append(j.entries[e.Key], e)
	delete(j.changes, e.Key)
}

func (j *Journal) latest(key string) (entry, bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	entries := j.entries[key]
	if len(entries) == 0 {
		return entry{}, false
	}
	return entries[len(entries)-1], true
}

// Lookup returns the result of a finished cell.
func (j *Journal) Lookup(key string) (Result, bool) {
	e, found := j.latest(key)
	return e.result(), found
}

// SetVersion gives the version of the program, to be stored with the cells added.
func (j *Journal) SetVersion(version string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.version = version
}

// VersionOf returns the version of the program that computed a finished cell, or
// "" if that was not recorded.
func (j *Journal) VersionOf(key string) (version string, found bool) {
	e, found := j.latest(key)
	if e.Version == nil {
		return "", found
	}
	return *e.Version, found
}

// Append records a finished cell. Its parameters are there for human readers.
func (j *Journal) Append(key string, params table.Row, result Result) error {
	return j.add(key, params, result, nil)
}

// AppendFrom records a cell that another journal has, with the inputs that it read.
func (j *Journal) AppendFrom(other *Journal, key string, params table.Row) error {
	e, found := other.latest(key)
	if !found {
		return fmt.Errorf("the other journal has no cell %s", key)
	}
	return j.add(key, params, e.result(), e.Inputs)
}

func (j *Journal) add(key string, params table.Row, result Result, inputs []input) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	e := entry{key, params, result.Rows, table.ExactText(result.Output), inputs, j.details, new(j.version)}
	if j.file != nil {
		err := j.upgradeHeader()
		if err == nil {
			err = j.appendLine(e)
		}
		if err != nil {
			return fmt.Errorf("cannot add to the journal: %w; the cells so far are kept, so mend that and run again", err)
		}
	}
	e.Params = nil
	j.keep(e)
	return nil
}

// upgradeHeader keeps earlier releases from using lines whose inputs they would
// ignore. The headers of the two versions differ in one byte, so no crash can tear it.
func (j *Journal) upgradeHeader() error {
	if !j.oldHeader {
		return nil
	}
	_, err := j.file.WriteAt([]byte("2"), int64(len(headerStart)))
	j.oldHeader = err != nil
	return err
}

// appendLine leaves no partial line behind, as a full disk would.
func (j *Journal) appendLine(record any) error {
	line, err := json.Marshal(record)
	if err != nil {
		return err
	}
	if _, err := j.file.WriteAt(append(line, '\n'), j.size); err != nil {
		_ = j.file.Truncate(j.size) // if this fails too, the next run drops the torn line
		return err
	}
	j.size += int64(len(line)) + 1
	return nil
}
