// Package cluster runs a script's sweeps as Slurm job arrays.
//
// The submitting command, a Run, writes a plan for the cells that a sweep lacks.
// Each task, a Worker, runs the same script again without its prints and writes,
// takes the tables of earlier sweeps from files, computes its part of the cells
// into a journal of its own, and stops. They share nothing but this folder:
//
//	OUT/.theseus-slurm/RUN/
//	    DIGEST.table           the result of an earlier sweep
//	    sweep-N-DIGEST/
//	        identity           a journal's header: what the cells are computed from
//	        ROUND.plan         one for each array submitted
//	        ROUND.TASK.jsonl   a task's journal; beside it its .log, and .failure if any
package cluster

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"syscall"

	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
)

// A Script is all that a task needs to repeat the submitting command's run.
type Script struct {
	Name      string
	Text      []byte
	Params    map[string]string
	Seed      int64
	Folder    string // the working directory
	Out       string
	AllowExec bool
	Limits    map[work.Limit]int
}

// A plan is the work of one array.
type plan struct {
	Script   Script
	Tables   []string  // the files of the sweeps before this one
	Timings  []float64 // what timed has returned so far
	Identity sweep.Identity
	Size     int      // of the whole grid
	Cells    [][2]int // those to compute, as half-open ranges
	Keys     []string // for each task, a digest of its cells' keys
}

// rangesOf packs ascending cells into half-open ranges: 0, 1, 2, 5 becomes [0, 3) and [5, 6).
func rangesOf(cells []int) [][2]int {
	var ranges [][2]int
	for _, cell := range cells {
		last := len(ranges) - 1
		if last >= 0 && ranges[last][1] == cell {
			ranges[last][1]++
		} else {
			ranges = append(ranges, [2]int{cell, cell + 1})
		}
	}
	return ranges
}

// splitCells returns the cells of each task. The split is random, because cost follows the
// axes of a grid, and blocks or strides would give some tasks all the slow cells. Its seed
// is fixed, so that each task can work out its own cells from the plan.
func splitCells(ranges [][2]int, tasks int) [][]int {
	var cells []int
	for _, r := range ranges {
		for cell := r[0]; cell < r[1]; cell++ {
			cells = append(cells, cell)
		}
	}
	work.Rand(0).Shuffle(len(cells), func(i, j int) { cells[i], cells[j] = cells[j], cells[i] })
	byTask := make([][]int, tasks)
	for task := range byTask {
		byTask[task] = cells[task*len(cells)/tasks : (task+1)*len(cells)/tasks]
		slices.Sort(byTask[task])
	}
	return byTask
}

// digestOfKeys lets a task check that its cells have the parameters that were submitted.
func digestOfKeys(cells []int, key func(cell int) string) string {
	var keys []byte
	for _, cell := range cells {
		keys = append(keys, key(cell)...)
	}
	return digest(keys)
}

const (
	digestBytes       = 16 // how much of a SHA-256 hash is kept
	shortDigestLength = 12 // in hexadecimal digits; users see and type these
	randomNameLength  = 8  // in base-32 digits, so 40 random bits
)

// randomName returns a part of a file's name that no other process will choose.
func randomName() string { return rand.Text()[:randomNameLength] }

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:digestBytes])
}

// shortDigest names a folder or a job after values that JSON can hold.
func shortDigest(values ...any) string {
	data, _ := json.Marshal(values)
	return digest(data)[:shortDigestLength]
}

func digestOfFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)[:digestBytes]), err
}

// checkBinary fails if the file at path no longer has the wanted digest.
func checkBinary(path, want string) error {
	got, err := digestOfFile(path)
	if err != nil || got != want {
		return fmt.Errorf("the binary %s has changed since the run began, and its results might differ; "+
			"put the old one back and run again to resume, or run again with the new one to start afresh", path)
	}
	return nil
}

// writeAtomically writes a temporary file and renames it, so that no other machine sees it half written.
func writeAtomically(path string, data []byte) error {
	temporary := path + "." + randomName()
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	old, err := os.Stat(path)
	if err == nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	_, err = file.Write(data)
	if err == nil {
		err = file.Sync()
	}
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		err = nil // some file systems cannot sync
	}
	err = errors.Join(err, file.Close())
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return err
}

// A storedTable reads back exactly, which no format of table.Write promises.
type storedTable struct {
	Columns []table.ExactText
	Rows    []table.Row
}

func encodeTable(t *table.Table) ([]byte, error) {
	stored := storedTable{convertTexts[table.ExactText](t.Columns()), make([]table.Row, t.Len())}
	for i := range stored.Rows {
		stored.Rows[i] = t.Row(i)
	}
	return json.Marshal(stored)
}

func readTable(path string) (*table.Table, error) {
	data, err := os.ReadFile(path)
	var stored storedTable
	if err == nil {
		err = json.Unmarshal(data, &stored)
	}
	if err != nil {
		return nil, errors.Join(errors.New("cannot read the result of an earlier sweep"), err)
	}
	return table.New(stored.Rows, convertTexts[string](stored.Columns)...)
}

// A Failure is an error that a task met and that another try would meet again.
type Failure struct {
	Message string // with its place in the script and its backtrace
	Output  string // what the cell printed before it failed
}

func (f *Failure) Error() string { return f.Message }
