package numpy

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/matrix"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/work"
)

// A file may hold freeItems nonzero cells and nodes, counted at each step, and beyond that
// itemsPerByte for each of its bytes. This bounds the memory that a small file can claim.
const (
	freeItems    = 1 << 22
	itemsPerByte = 16
)

// A Request is what the user has said about the arrays.
type Request struct {
	TimeFirst, TimeLast bool   // which axis of three is the time
	Incidence           bool   // rows and columns are different nodes
	Array               string // the only array of an archive to read
}

// A Stack is the matrices of a file, one for each step.
type Stack struct {
	Steps []matrix.Matrix
	// Names has the name of each step's array, if each has its own.
	Names []string
	// Ignored counts the arrays that have fewer than two dimensions.
	Ignored int
	Layout  string
}

type loader struct {
	Request
	Stack
	items, maxItems float64
}

// Read reads a .npy or a .npz file.
func Read(ctx context.Context, file io.ReaderAt, size int64, q Request) (*Stack, error) {
	l := &loader{Request: q, maxItems: max(freeItems, itemsPerByte*float64(size))}
	var magic [2]byte
	_, _ = file.ReadAt(magic[:], 0) // a shorter file fails as an array below
	if string(magic[:]) == "PK" {
		return &l.Stack, l.archive(ctx, file, size)
	}
	if q.Array != "" {
		return nil, errors.New("the file has only one array, so there is none to choose")
	}
	a, err := openArray(io.NewSectionReader(file, 0, size))
	if err != nil {
		return nil, err
	}
	return &l.Stack, l.dense(ctx, a)
}

// reserve counts items against the limits before memory is taken for them.
func (l *loader) reserve(ctx context.Context, items float64) error {
	l.items += items
	if l.items > l.maxItems {
		return fmt.Errorf("it holds over %.0f nodes and nonzero cells, which is the limit for a file of its size",
			l.maxItems)
	}
	return work.Edges.Check(ctx, l.items)
}

// addSteps appends empty matrices, and returns them.
func (l *loader) addSteps(ctx context.Context, steps, rows, columns int) ([]matrix.Matrix, error) {
	switch {
	case steps == 0 || rows == 0 || columns == 0:
		return nil, errors.New("the array is empty")
	case rows != columns && !l.Incidence:
		problem := fmt.Sprintf("a matrix of %d rows and %d columns is not square, and a list of edges is read from CSV", rows, columns)
		return nil, ask.Which(problem, ask.Pass("if these are two kinds of node", ask.Set("format", "incidence")))
	}
	if err := work.Steps.Check(ctx, float64(len(l.Steps))+float64(steps)); err != nil {
		return nil, err
	}
	if err := l.reserve(ctx, float64(steps)*(float64(rows)+float64(columns))); err != nil {
		return nil, err
	}
	l.Steps = append(l.Steps, slices.Repeat([]matrix.Matrix{{Rows: rows, Columns: columns}}, steps)...)
	return l.Steps[len(l.Steps)-steps:], nil
}

// axes returns the axes of the time, the rows and the columns. A single matrix has
// its time on a third axis, where every index is 0.
func (l *loader) axes(a *array) (time, row, column int, err error) {
	if len(a.shape) == 2 {
		return 2, 0, 1, nil
	}
	if len(a.shape) != 3 {
		return 0, 0, 0, fmt.Errorf("the array has %d dimensions, want 2 for a matrix or 3 for a stack", len(a.shape))
	}
	mayBeFirst, mayBeLast := a.shape[1] == a.shape[2], a.shape[0] == a.shape[1]
	switch {
	case l.TimeLast:
		return 2, 0, 1, nil
	case l.TimeFirst || l.Incidence || mayBeFirst && !mayBeLast:
		return 0, 1, 2, nil
	case mayBeLast && !mayBeFirst:
		return 2, 0, 1, nil
	case mayBeFirst:
		return 0, 0, 0, ask.Which("which axis of the "+a.describe()+" array is the time?",
			ask.OneOf("format", "time-first", "time-last")...)
	}
	return 0, 0, 0, fmt.Errorf(`the %s array is no stack of square matrices; for two kinds of node, `+
		`pass two_mode=True with format="time-first" or format="time-last"`, a.describe())
}

// dense appends the matrices of one array.
func (l *loader) dense(ctx context.Context, a *array) error {
	if _, _, err := a.decoder(); err != nil {
		return err
	}
	time, row, column, err := l.axes(a)
	if err != nil {
		return err
	}
	shape := append(slices.Clone(a.shape), 1)
	steps, err := l.addSteps(ctx, shape[time], shape[row], shape[column])
	if err != nil {
		return err
	}
	l.Layout = "a NumPy array of " + a.describe()
	if len(a.shape) == 3 {
		l.Layout += fmt.Sprintf(" with the time on axis %d", time)
	}
	return a.eachNonzero(ctx, func(position int64, value float64) error {
		index := a.index(position)
		m := &steps[index[time]]
		if math.IsNaN(value) {
			m.Missing++
			return nil
		}
		m.Entries = append(m.Entries, matrix.Entry{Row: index[row], Column: index[column], Value: value})
		return l.reserve(ctx, 1)
	})
}

// withMember opens an array of an archive for use.
func withMember(member *zip.File, use func(*array) error) error {
	stream, err := member.Open()
	if err != nil {
		return fmt.Errorf("array %.60q: %w", arrayName(member), err)
	}
	defer func() { _ = stream.Close() }()
	a, err := openArray(stream)
	if err == nil {
		err = use(a)
	}
	if err != nil {
		return fmt.Errorf("array %.60q: %w", arrayName(member), err)
	}
	return nil
}

func arrayName(member *zip.File) string { return strings.TrimSuffix(member.Name, ".npy") }

// archive reads a sparse matrix, one stack, or one matrix for each step.
func (l *loader) archive(ctx context.Context, file io.ReaderAt, size int64) error {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return fmt.Errorf("the archive is cut off or damaged: %w", err)
	}
	members := map[string]*zip.File{}
	for _, member := range archive.File {
		members[arrayName(member)] = member
	}
	if members["format"] != nil && members["shape"] != nil && members["data"] != nil {
		return l.sparse(ctx, members)
	}
	chosen := archive.File
	if l.Array != "" {
		if members[l.Array] == nil {
			return fmt.Errorf("the archive has no array %q", l.Array)
		}
		chosen = []*zip.File{members[l.Array]}
	}
	chosen, err = l.matricesAmong(chosen)
	if err != nil {
		return err
	}
	for _, member := range chosen {
		err := withMember(member, func(a *array) error { return l.dense(ctx, a) })
		if err != nil {
			return err
		}
		if len(chosen) > 1 {
			l.Names = append(l.Names, arrayName(member))
			l.Layout = fmt.Sprintf("one NumPy array a step, from %.60q to %.60q", l.Names[0], arrayName(member))
		}
	}
	return nil
}

// matricesAmong returns the arrays of two or more dimensions, if they can be steps of one graph.
func (l *loader) matricesAmong(members []*zip.File) (found []*zip.File, err error) {
	var first *array
	cells := int64(0)
	for _, member := range members {
		var a *array
		err := withMember(member, func(opened *array) error { a = opened; return nil })
		switch {
		case err != nil:
			return nil, err
		case len(a.shape) < 2 && len(members) > 1:
			l.Ignored++
			continue
		case first == nil:
			first = a
		case len(a.shape) > 2 || !slices.Equal(a.shape, first.shape):
			return nil, fmt.Errorf(`the arrays %.60q (%s) and %.60q (%s) are not steps of one graph; `+
				`choose one, as in columns={"weight": %[1]q}`, arrayName(found[0]), first.describe(), arrayName(member), a.describe())
		}
		found, cells = append(found, member), cells+a.cells()
		if cells > maxCells {
			return nil, fmt.Errorf("the arrays have over %d cells, which is the limit", int64(maxCells))
		}
	}
	if found == nil {
		return nil, errors.New("the archive has no matrix")
	}
	return found, nil
}
