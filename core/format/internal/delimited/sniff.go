package delimited

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// NoComments is the value of Dialect.Comments for a file that has none.
const NoComments = "none"

// A Dialect is what the caller knows of a file. Zero values are found out.
type Dialect struct {
	Separator byte
	Comments  string
	Header    *bool
	Skip      int // lines at the top to leave out
	// Known counts the cells of a row that are known column names.
	Known func(row []string) int
	// Asked, if set, reports whether a row has all the column names that the caller gave.
	Asked func(row []string) bool
}

const sampleRows = 100

var (
	separatorLine = regexp.MustCompile(`^"?sep=([,;|\t])"?[\r\n]`)
	hashName      = regexp.MustCompile(`[\r\n][^\s,;|]+[,;\t| ] *#[^\s#]`)
)

// A sample is the first rows of a file under one separator.
type sample struct {
	separator byte
	rows      [][]string
	starts    []int
	comments  []string // those above the first row
	width     int      // the commonest number of cells, if above 1
	agree     int      // the rows of that width
}

// NewScanner returns a scanner at the top of a file.
func NewScanner(file *text.File, d Dialect) Scanner {
	s := Scanner{File: file, Separator: d.Separator, Comments: d.Comments}
	data := file.Data
	for n := 0; n < d.Skip && s.at < len(data); n++ {
		s.at = lineEnd(data, s.at)
		if bytes.HasPrefix(data[s.at:], []byte("\r\n")) {
			s.at++
		}
		s.at = min(s.at+1, len(data))
	}
	head := data[s.at:min(len(data), s.at+8192)]
	switch d.Comments {
	case NoComments:
		s.Comments = ""
	case "":
		s.Comments, s.HashNames = "#%", bytes.IndexByte(head, '#') >= 0 && hashName.Match(append([]byte("\n"), head...))
	}
	if m := separatorLine.FindSubmatch(head); m != nil {
		s.at += len(m[0])
		if s.Separator == 0 {
			s.Separator = m[1][0]
		}
	}
	if s.Separator == 0 {
		s.Separator = findSeparator(s)
	}
	return s
}

func takeSample(s Scanner, separator byte) sample {
	s.Separator = separator
	found := sample{separator: separator}
	counts := map[int]int{}
	for len(found.rows) < sampleRows && (len(found.rows) < 3 || s.at-found.starts[0] < 1<<20) && s.Next() {
		if s.Comment != nil {
			if len(found.rows) == 0 && len(found.comments) < sampleRows {
				found.comments = append(found.comments, string(s.Comment))
			}
			continue
		}
		s.Cells = s.Cells[:min(len(s.Cells), maxColumns+1)]
		found.rows, found.starts = append(found.rows, s.Strings()), append(found.starts, s.Start)
		width := len(s.Cells)
		if counts[width]++; width > 1 && counts[width] > found.agree {
			found.width, found.agree = width, counts[width]
		}
	}
	return found
}

// findSeparator prefers a mark that splits most rows, and evenly, to spaces,
// which names may hold.
func findSeparator(s Scanner) byte {
	best, separator := sample{}, byte(Spaces)
	spaces := takeSample(s, Spaces)
	unquoted := outsideQuotes(s.File.Data[s.at:min(len(s.File.Data), s.at+1<<16)])
	for _, mark := range []byte("\t;,|") {
		if !unquoted[mark] {
			continue
		}
		found := takeSample(s, mark)
		split := 0
		for _, row := range found.rows {
			if len(row) > 1 {
				split++
			}
		}
		if found.agree > best.agree && (2*split > len(found.rows) || found.agree >= spaces.agree) {
			best, separator = found, mark
		}
	}
	switch {
	case separator == '\t' && (spaces.agree > best.agree || best.numbersOnly()):
		return Spaces // tabs that align, or that mix with spaces
	case separator == ',' && best.width == 2 && spaces.width > 2 && spaces.agree >= best.agree && spaces.commasAreDecimal():
		return Spaces
	}
	return separator
}

// outsideQuotes returns the bytes that occur outside double quotes.
func outsideQuotes(data []byte) (seen [256]bool) {
	quoted, previous := false, byte('\n')
	for _, b := range data {
		if b == '"' && (quoted || strings.IndexByte("\"\r\n\t ,;|", previous) >= 0) {
			quoted = !quoted
		}
		seen[b], previous = seen[b] || !quoted, b
	}
	return seen
}

func (s sample) numbersOnly() bool {
	for _, row := range s.rows {
		for _, cell := range row {
			if cell == "" || strings.Trim(cell, "0123456789. ") != "" {
				return false
			}
		}
	}
	return true
}

func (s sample) commasAreDecimal() bool {
	return !slices.ContainsFunc(slices.Concat(s.rows...), func(cell string) bool {
		return strings.Contains(cell, ",") && !cells.IsNumber(cell)
	})
}
