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
	journalVersion = 1
	headerStart    = `{"theseus_journal":`
)

// An Identity is what a journal's cells were computed from, as digests under the
// names to show the user. Two sweeps may share cells only if theirs are equal.
type Identity map[string]string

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
	Key    string    `json:"key"`
	Params table.Row `json:"params"`
	Result
}

// A Journal is a JSON Lines file: a header with a version and an Identity, then a
// line for each finished cell. It is safe for concurrent use.
type Journal struct {
	identity Identity
	mu       sync.Mutex
	file     *os.File // nil if the journal is only in memory
	size     int64    // of its whole lines
	results  map[string]Result
}

// NewJournal returns a journal that is kept only in memory.
func NewJournal(identity Identity) *Journal {
	return &Journal{identity: identity, results: map[string]Result{}}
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
	if j.file = file; j.size == 0 {
		err = j.appendLine(header{journalVersion, identity})
	}
	return j, err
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
	j.mu.Lock()
	defer j.mu.Unlock()
	j.results[e.Key] = e.Result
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

// Lookup returns the result of a finished cell.
func (j *Journal) Lookup(key string) (Result, bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	result, found := j.results[key]
	return result, found
}

// Append records a finished cell. Its parameters are there for human readers.
func (j *Journal) Append(key string, params table.Row, result Result) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.file != nil {
		if err := j.appendLine(entry{key, params, result}); err != nil {
			return fmt.Errorf("cannot add to the journal: %w; the cells so far are kept, so mend that and run again", err)
		}
	}
	j.results[key] = result
	return nil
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
