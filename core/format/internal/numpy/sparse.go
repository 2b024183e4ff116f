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
)

var errInconsistent = errors.New("the arrays of the sparse matrix do not fit each other or its shape")

// vector reads all cells of an array.
func (l *loader) vector(ctx context.Context, member *zip.File) (values []float64, err error) {
	if member == nil {
		return nil, errInconsistent
	}
	err = withMember(member, func(a *array) error {
		// An item is a row, a column and a value, each from an array of its own.
		if err := l.reserve(ctx, float64(a.cells())/3); err != nil {
			return err
		}
		values = make([]float64, a.cells())
		return a.eachNonzero(ctx, func(position int64, value float64) error {
			values[position] = value
			return nil
		})
	})
	return values, err
}

// sparseFormat returns a name such as "csr", which SciPy stores as bytes or as UTF-32.
func sparseFormat(member *zip.File) (name string, err error) {
	err = withMember(member, func(a *array) error {
		text, err := io.ReadAll(io.LimitReader(a.data, 16))
		name = strings.ReplaceAll(string(text), "\x00", "")
		return err
	})
	return name, err
}

func isIndex(value float64, length int) bool {
	return value >= 0 && value < float64(length) && value == math.Trunc(value)
}

// expand turns the offsets of compressed rows into the row of each entry.
func expand(offsets []float64, entries int) ([]float64, error) {
	outside := slices.ContainsFunc(offsets, func(offset float64) bool { return !isIndex(offset, entries+1) })
	if outside || len(offsets) == 0 || offsets[0] != 0 || !slices.IsSorted(offsets) {
		return nil, errInconsistent
	}
	rows := make([]float64, 0, entries)
	for row, end := range offsets[1:] {
		for len(rows) < int(end) {
			rows = append(rows, float64(row))
		}
	}
	return rows, nil
}

// sparse reads what scipy.sparse.save_npz writes.
func (l *loader) sparse(ctx context.Context, members map[string]*zip.File) error {
	format, err := sparseFormat(members["format"])
	if err != nil {
		return err
	}
	places, known := map[string][]string{"csr": {"indptr", "indices"}, "csc": {"indptr", "indices"}, "coo": {"row", "col"}}[format]
	if !known {
		return fmt.Errorf("the sparse matrix has the format %q; save its .tocsr() instead", format)
	}
	var vectors [4][]float64
	for i, name := range append(places, "data", "shape") {
		vectors[i], err = l.vector(ctx, members[name])
		if err != nil {
			return err
		}
	}
	rows, columns, values, shape := vectors[0], vectors[1], vectors[2], vectors[3]
	if format != "coo" {
		rows, err = expand(rows, len(values))
		if err != nil {
			return err
		}
	}
	if format == "csc" {
		rows, columns = columns, rows
	}
	validShape := len(shape) == 2 && isIndex(shape[0], math.MaxInt32) && isIndex(shape[1], math.MaxInt32)
	if !validShape || len(rows) != len(values) || len(columns) != len(values) {
		return errInconsistent
	}
	steps, err := l.addSteps(ctx, 1, int(shape[0]), int(shape[1]))
	if err != nil {
		return err
	}
	m := &steps[0]
	for i, value := range values {
		switch {
		case !isIndex(rows[i], m.Rows) || !isIndex(columns[i], m.Columns):
			return errInconsistent
		case math.IsNaN(value):
			m.Missing++
		case value != 0:
			m.Entries = append(m.Entries, matrix.Entry{Row: int32(rows[i]), Column: int32(columns[i]), Value: value})
		}
	}
	l.Layout = fmt.Sprintf("a SciPy sparse matrix of %d×%d", m.Rows, m.Columns)
	return nil
}
