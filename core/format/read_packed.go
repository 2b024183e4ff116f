package format

import (
	"context"
	"iter"
	"path/filepath"

	"github.com/theseus-bench/theseus/core/format/internal/packed"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

func (o *Options) request() packed.Request {
	return packed.Request{Sheet: o.Sheet, Member: o.Member, Encoding: o.Encoding, DecimalComma: o.Decimal == ","}
}

// forFile returns the options with what a workbook or a Parquet file settles itself.
func (o *Options) forFile(file *text.File) Options {
	settled := *o
	if file.Grid != nil {
		settled.Separator = ","
	}
	if file.Grid != nil && file.Grid.Sheet == "" {
		settled.Header, settled.Skip, settled.Comments = new(true), 0, ""
	}
	return settled
}

// files yields the text of each file to read. If the path is an archive of one file
// a step, its members become the reader's series.
func (r *reader) files(ctx context.Context) iter.Seq2[*text.File, error] {
	return func(yield func(*text.File, error) bool) {
		given := r.Options
		emit := func(file *text.File, err error) bool {
			if err != nil {
				yield(nil, err)
				return false
			}
			settled := given.forFile(file)
			r.Separator, r.Header, r.Skip, r.Comments = settled.Separator, settled.Header, settled.Skip, settled.Comments
			return yield(file, nil)
		}
		for _, path := range r.paths {
			if isNumPy(path) { // arrays are opened by their own reader
				if !emit(&text.File{Name: path}, nil) {
					return
				}
				continue
			}
			file, err := text.LoadAny(ctx, path, r.Encoding)
			if err != nil {
				emit(nil, err)
				return
			}
			if file.Container == text.Zip && !r.inSeries() {
				r.members(ctx, file, emit)
				return
			}
			if !emit(packed.Open(ctx, file, r.request())) {
				return
			}
		}
	}
}

// members emits the one file in an archive, or the steps of the series in it.
func (r *reader) members(ctx context.Context, file *text.File, emit func(*text.File, error) bool) {
	archive, err := packed.OpenArchive(file, r.request())
	if err != nil {
		emit(nil, err)
		return
	}
	if len(archive.Names) <= 1 {
		emit(archive.Only(ctx))
		return
	}
	steps, err := seriesAmong(file.Name, archive.Names, r.forCommunities, r.style())
	if err != nil {
		emit(nil, archive.Undecided())
		return
	}
	r.series = steps
	memberAt := map[string]string{}
	for _, name := range archive.Names {
		memberAt[filepath.Join(file.Name, name)] = name
	}
	for _, path := range steps.paths {
		if !emit(archive.Read(ctx, memberAt[path])) {
			return
		}
	}
}
