package packed

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/ask"
)

// maxListed is the number of members or sheets that a message names.
const maxListed = 10

// An Archive is an open zip file.
type Archive struct {
	// Names are the members that the request leaves, in order. A workbook has none.
	Names []string

	file    *text.File
	request Request
	zip     *zip.Reader
	members map[string]*zip.File
	left    int64 // of the file's limit, which all members share
}

// OpenArchive lists a zip file.
func OpenArchive(file *text.File, request Request) (*Archive, error) {
	reader, err := zip.NewReader(bytes.NewReader(file.Data), int64(len(file.Data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no member is written to disk
		return nil, damaged(file, "zip archive or workbook", err)
	}
	a := &Archive{file: file, request: request, zip: reader, members: map[string]*zip.File{}, left: file.Limit}
	for _, member := range reader.File {
		name := strings.ReplaceAll(member.Name, `\`, "/")
		if isLitter(name) {
			continue
		}
		if a.members[name] != nil {
			return nil, fmt.Errorf("%s has two members called %q", file.Name, name)
		}
		a.members[name] = member
	}
	switch {
	case a.members["xl/workbook.bin"] != nil:
		return nil, fmt.Errorf("%s is a binary .xlsb workbook; save it as .xlsx or as CSV", file.Name)
	case a.members["mimetype"] != nil && a.members["content.xml"] != nil:
		return nil, fmt.Errorf("%s is an OpenDocument file, such as .ods; save it as .xlsx or as CSV", file.Name)
	case a.isWorkbook():
		return a, nil
	}
	return a, a.choose()
}

func (a *Archive) isWorkbook() bool { return a.members["xl/workbook.xml"] != nil }

// isLitter reports folders, and the files that macOS and Windows add unasked.
func isLitter(name string) bool {
	base := strings.ToLower(path.Base(name))
	return strings.HasSuffix(name, "/") || strings.Contains("/"+name, "/__MACOSX/") || strings.HasPrefix(base, ".") ||
		base == "thumbs.db" || base == "desktop.ini"
}

func isAboutTheData(name string) bool {
	base := strings.ToLower(path.Base(name))
	return strings.HasPrefix(base, "readme") || strings.HasPrefix(base, "licen")
}

// choose sets Names. A member may be asked for with or without its folders.
func (a *Archive) choose() error {
	all, wanted := slices.SortedFunc(maps.Keys(a.members), graph.CompareNames), a.request.Member
	if len(all) == 0 {
		return fmt.Errorf("%s: the archive has no files", a.file.Name)
	}
	if a.members[wanted] != nil {
		a.Names = []string{wanted}
		return nil
	}
	for _, name := range all {
		whole, _ := path.Match(wanted, name) // a bad pattern matches nothing
		base, _ := path.Match(wanted, path.Base(name))
		if whole || base || wanted == "" && !isAboutTheData(name) {
			a.Names = append(a.Names, name)
		}
	}
	switch {
	case a.Names == nil && wanted == "":
		return fmt.Errorf("%s holds no data, only %s", a.file.Name, listed(all))
	case a.Names == nil:
		return fmt.Errorf("%s has no member %q; it holds %s", a.file.Name, wanted, listed(all))
	}
	return nil
}

func listed(names []string) string {
	var shown []string
	for _, name := range names[:min(len(names), maxListed)] {
		shown = append(shown, fmt.Sprintf("%.200q", name))
	}
	if len(names) > maxListed {
		shown = append(shown, fmt.Sprintf("and %d more", len(names)-maxListed))
	}
	return strings.Join(shown, ", ")
}

// Undecided returns the error that asks for a member.
func (a *Archive) Undecided() error {
	return ask.Which(a.file.Name+" holds "+listed(a.Names),
		ask.OneOf("member", a.Names[:min(len(a.Names), maxListed)]...)...)
}

// Only returns the sheet of a workbook, or the only member.
func (a *Archive) Only(ctx context.Context) (*text.File, error) {
	switch {
	case a.isWorkbook() && a.request.Member != "":
		return nil, fmt.Errorf("%s is a workbook; choose from it with sheet=, not member=", a.file.Name)
	case a.isWorkbook():
		return a.readWorkbook(ctx)
	case len(a.Names) > 1:
		return nil, a.Undecided()
	}
	return a.Read(ctx, a.Names[0])
}

// Read returns the text of a member, which may itself be packed, a workbook or Parquet.
func (a *Archive) Read(ctx context.Context, name string) (*text.File, error) {
	const encrypted = 1 // the first of a member's flags
	member, shown := a.members[name], a.file.Name+"/"+strings.Map(printable, name)
	switch {
	case member.Flags&encrypted != 0:
		return nil, fmt.Errorf("%s has a password; unpack it first", shown)
	case member.UncompressedSize64 > uint64(a.left):
		return nil, text.TooPacked(a.file.Name)
	}
	stream, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, fmt.Errorf("%s is packed by a method other than deflate; unpack it first", shown)
	} else if err != nil {
		return nil, damaged(a.file, "zip archive", err)
	}
	defer func() { _ = stream.Close() }()
	file, err := text.ReadAny(ctx, shown, stream, int64(member.UncompressedSize64), a.request.Encoding, a.left)
	if err != nil {
		return nil, err
	}
	inner := a.request
	inner.Member = ""
	if file.Container == text.Zip {
		nested, err := OpenArchive(file, inner)
		if err == nil && !nested.isWorkbook() {
			return nil, fmt.Errorf("%s is an archive inside an archive; unpack it first", shown)
		}
	}
	file, err = Open(ctx, file, inner)
	if err != nil {
		return nil, err
	}
	a.left = max(0, a.left-max(int64(len(file.Data)), int64(member.UncompressedSize64)))
	file.Saved = slices.Insert(file.Saved, 0, "zip")
	return file, nil
}

// printable keeps a member's name from sending control codes to the terminal.
func printable(r rune) rune {
	if r < ' ' || r >= 0x7f && r < 0xa0 {
		return '?'
	}
	return r
}
