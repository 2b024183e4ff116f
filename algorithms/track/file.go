package track

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/community"
)

// Write writes the timelines as Greene's program does, one a line:
//
//	M7:1=5,2=6,4=5
//
// Each item is step=community, both counted from 1, the communities of a step in
// order of label.
func (ts *Timelines) Write(ctx context.Context, w io.Writer) error {
	l, out := ts.lineage, bufio.NewWriter(w)
	var path []int32
	var line []byte
	for i := range ts.Len() {
		line = append(line[:0], 'M')
		line = append(strconv.AppendInt(line, int64(i+1), 10), ':')
		path = ts.path(i, path)
		for _, id := range path {
			step := l.sightings[id].step
			line = append(strconv.AppendInt(line, int64(step+1), 10), '=')
			line = append(strconv.AppendInt(line, int64(id-l.starts[step]+1), 10), ',')
		}
		line[len(line)-1] = '\n' // in place of the last comma
		if _, err := out.Write(line); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return out.Flush()
}

// Read reads what Write writes, as timelines of the given step communities, in
// the order of the lines. Of the options only Death and MaxTimelines apply.
func Read(ctx context.Context, r io.Reader, steps *community.Communities, o Options) (*Timelines, error) {
	l, err := newLineage(steps, o.Death)
	if err != nil {
		return nil, err
	}
	cursor := steps.Cursor()
	for t := range steps.Len() {
		if _, _, err := l.observe(ctx, cursor.Step(t)); err != nil {
			return nil, err
		}
	}
	paths, err := l.readPaths(ctx, r, o.MaxTimelines)
	if err != nil {
		return nil, err
	}
	ts := &Timelines{lineage: l, listed: paths, lowest: make([]int32, len(l.sightings))}
	// A sighting is ignored until a path goes through it.
	for id := range l.sightings {
		l.sightings[id].ignored, ts.lowest[id] = true, none
	}
	links := make([][]link, len(l.sightings))
	for i, path := range paths {
		for n, id := range path {
			if l.sightings[id].ignored {
				l.sightings[id].ignored, ts.lowest[id] = false, int32(i)
			}
			if n > 0 {
				links[id] = append(links[id], link{from: path[n-1], to: id})
			}
		}
	}
	for id := range links {
		l.connect(int32(id), links[id])
	}
	return ts, l.measure(ctx)
}

// A line may be as long as spareLineBytes, and bytesPerItem more for each step.
const (
	spareLineBytes = 1 << 16
	bytesPerItem   = 32
)

// readPaths returns the sightings of each line's timeline. There may be at most limit timelines.
func (l *lineage) readPaths(ctx context.Context, r io.Reader, limit int) (paths [][]int32, err error) {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, spareLineBytes+bytesPerItem*l.steps.Len())
	lines.Split(splitLines)
	number, items := 1, 0
	for ; lines.Scan() && ctx.Err() == nil; number++ {
		line := strings.TrimSpace(strings.TrimPrefix(lines.Text(), "\ufeff"))
		if line == "" || line[0] == '#' {
			continue
		}
		path, err := l.parsePath(line)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
		paths = append(paths, path)
		items += len(path)
		if len(paths) > limit || items > maxRecords {
			return nil, fmt.Errorf("line %d: more than %d timelines or %d observations, the limits",
				number, limit, maxRecords)
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return nil, fmt.Errorf("line %d: too long for a timeline of %d steps", number, l.steps.Len())
	}
	return paths, errors.Join(lines.Err(), ctx.Err())
}

// splitLines ends a line at LF, CRLF or CR.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	for i, b := range data {
		if b == '\n' || b == '\r' && i+1 < len(data) && data[i+1] != '\n' {
			return i + 1, data[:i], nil
		}
	}
	return bufio.ScanLines(data, atEOF)
}

// parsePath returns the sightings of a line such as M7:1=5,2=6.
func (l *lineage) parsePath(line string) (path []int32, err error) {
	name, items, found := strings.Cut(line, ":")
	number := strings.TrimPrefix(strings.TrimSpace(name), "M")
	_, badNumber := strconv.ParseUint(number, 10, 63)
	if badNumber != nil || !found {
		return nil, fmt.Errorf("got %.40q, want a timeline such as M7:1=5,2=6", line)
	}
	last := 0
	// Greene's generator leaves a comma after a timeline that ends early.
	for item := range strings.SplitSeq(strings.TrimSuffix(items, ","), ",") {
		left, right, _ := strings.Cut(item, "=")
		step, badStep := strconv.Atoi(strings.TrimSpace(left))
		index, badIndex := strconv.Atoi(strings.TrimSpace(right))
		switch {
		case badStep != nil || badIndex != nil:
			return nil, fmt.Errorf("got %.40q, want step=community, such as 2=6", item)
		case step < 1 || step > l.steps.Len():
			return nil, fmt.Errorf("step %d is not among the %d steps of the communities, counted from 1",
				step, l.steps.Len())
		case step <= last:
			return nil, fmt.Errorf("step %d comes after step %d; steps must rise", step, last)
		}
		count := int(l.starts[step] - l.starts[step-1])
		if index < 1 || index > count {
			return nil, fmt.Errorf("community %d is not among the %d of step %d, counted from 1", index, count, step)
		}
		path = append(path, l.starts[step-1]+int32(index-1))
		last = step
	}
	return path, nil
}
