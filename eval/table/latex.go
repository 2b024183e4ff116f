package table

import (
	"slices"
	"strings"
	"unicode"
)

// Widths are in points. A character is taken to be as wide as a digit, or half as wide again.
const (
	pageWidth = 345 // of the text of LaTeX's article, the narrowest of the usual pages

	normalDigit, normalGap = 5, 12
	smallDigit, smallGap   = 4.25, 6
)

// A tabular is a table of LaTeX.
type tabular struct {
	cells      [][]string // the heading and then the rows, in LaTeX
	shown      [][]string // the same as plain text, to judge widths by
	alignments []string
	labels     int // the columns that name a row
	// The rules above, below the heading, and below.
	top, middle, bottom string
}

// String sets a table that is too wide for a page in smaller type, and then cuts it into
// parts, one under another, that each repeat the labels. Scaling would need a package, and
// would soon be too small to read.
func (t tabular) String() string {
	var all []int
	for column := range t.alignments {
		all = append(all, column)
	}
	if t.width(all, normalDigit, normalGap) <= pageWidth {
		return t.part(all)
	}
	var parts []string
	columns := slices.Clone(all[:t.labels])
	for _, next := range all[t.labels:] {
		if len(columns) > t.labels && t.width(append(columns, next), smallDigit, smallGap) > pageWidth {
			parts, columns = append(parts, t.part(columns)), columns[:t.labels]
		}
		columns = append(columns, next)
	}
	return `{\footnotesize\setlength{\tabcolsep}{3pt}\noindent` + "\n" +
		strings.Join(append(parts, t.part(columns)), `\par\medskip\noindent`+"\n") + "\\par}\n"
}

func (t tabular) width(columns []int, digit, gap float64) float64 {
	total := 0.0
	for _, column := range columns {
		widest := 0.0
		for _, row := range t.shown {
			digits := 0.0
			for _, r := range row[column] {
				if digits++; unicode.IsUpper(r) || strings.ContainsRune("mw%-+", r) {
					digits += 0.5
				}
			}
			widest = max(widest, digits)
		}
		total += widest*digit + gap
	}
	return total
}

func (t tabular) part(columns []int) string {
	of := func(row []string) (picked []string) {
		for _, column := range columns {
			picked = append(picked, row[column])
		}
		return picked
	}
	lines := []string{`\begin{tabular}{` + strings.Join(of(t.alignments), "") + "}", t.top}
	for i, row := range t.cells {
		if lines = append(lines, strings.Join(of(row), " & ")+` \\`); i == 0 {
			lines = append(lines, t.middle)
		}
	}
	return strings.Join(append(lines, t.bottom, `\end{tabular}`, ""), "\n")
}
