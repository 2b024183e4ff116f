package format

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/matrix"
	"github.com/theseus-bench/theseus/core/format/internal/numpy"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// isNumPy reports a file that is read from the disk piece by piece, and not loaded as text.
func isNumPy(path string) bool {
	name := strings.ToLower(path)
	return strings.HasSuffix(name, ".npy") || strings.HasSuffix(name, ".npz")
}

func (p matrixParser) loadStack(ctx context.Context, path string, incidence bool) (*numpy.Stack, error) {
	switch {
	case p.forCommunities:
		return nil, fmt.Errorf("%s: NumPy files are read as graphs only; save the labels as CSV", path)
	case !slices.Contains([]string{"", adjacencyFormat, incidenceFormat, timeFirstFormat, timeLastFormat}, p.Format):
		return nil, fmt.Errorf("%s: format=%q is not for NumPy files", path, p.Format)
	}
	source, size := io.ReaderAt(bytes.NewReader(p.Text)), int64(len(p.Text))
	if p.Text == nil {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		info, err := file.Stat()
		if err != nil {
			return nil, err
		}
		source, size = file, info.Size()
	}
	stack, err := numpy.Read(ctx, source, size, numpy.Request{
		TimeFirst: p.Format == timeFirstFormat, TimeLast: p.Format == timeLastFormat,
		Incidence: incidence, Array: p.ColumnNames["weight"],
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return stack, nil
}

// arrays reads the matrices of a .npy or .npz file, of which only the name is given.
func (p matrixParser) arrays(ctx context.Context) (*records.Records, traits, error) {
	file := p.file
	incidence := p.Format == incidenceFormat || p.saidTwoMode()
	stack, err := p.loadStack(ctx, file.Name, incidence)
	if err != nil {
		return nil, traits{}, err
	}
	timed := len(stack.Steps) > 1
	if timed && p.severalFiles {
		return nil, traits{}, fmt.Errorf("%s has %d steps, but each file of a series is one step; read it alone",
			file.Name, len(stack.Steps))
	}
	times, timing := timesOfArrays(stack)
	part := new(records.Records)
	for t := range stack.Steps {
		if err := ctx.Err(); err != nil {
			return nil, traits{}, err
		}
		err := p.addMatrix(part, &stack.Steps[t], incidence, func(e matrix.Entry, cause error) error {
			return fmt.Errorf("%s: matrix %d, row %d, column %d: %w", file.Name, t, e.Row, e.Column, cause)
		})
		if err != nil {
			return nil, traits{}, err
		}
		for timed && len(part.Start) < part.Len() {
			part.Start = append(part.Start, times[t])
		}
		stack.Steps[t].Entries = nil
	}
	p.describe(stack.Layout)
	p.Drop(stack.Ignored, "array that is no matrix", "arrays that are no matrices")
	if !timed {
		return part, traits{}, nil
	}
	return part, traits{Timing: timing}, nil
}

// timesOfArrays returns the names of the arrays if they are numbers, such as years,
// and otherwise the positions of the steps, which then go by the arrays' names.
func timesOfArrays(stack *numpy.Stack) ([]float64, records.Timing) {
	var times []float64
	for _, name := range stack.Names {
		number, err := strconv.Atoi(name)
		if err == nil && strconv.Itoa(number) == name {
			times = append(times, float64(number))
		}
	}
	if len(times) == len(stack.Steps) {
		return times, records.Timing{Timed: true}
	}
	times = make([]float64, len(stack.Steps))
	for t := range times {
		times[t] = float64(t)
	}
	timing := records.Timing{Timed: true, Numbering: records.StepsAlways}
	// NumPy calls the arrays that were saved without names arr_0, arr_1….
	if len(stack.Names) > 0 && stack.Names[0] != "arr_0" {
		timing.StepNames = stack.Names
	}
	return times, timing
}
