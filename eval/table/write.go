package table

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"
)

// Layouts lists what Write can write.
func Layouts() []string { return []string{"csv", "tsv", "json", "jsonl", "markdown", "latex"} }

// Write writes the table in one of Layouts. CSV and JSON keep every digit;
// Markdown and LaTeX show what Display does.
func (t *Table) Write(w io.Writer, layout string) error {
	out := bufio.NewWriter(w) // keeps the first error for Flush
	switch layout {
	case "csv":
		t.writeDelimited(out, ",")
	case "tsv":
		t.writeDelimited(out, "\t")
	case "json":
		t.writeJSON(out, "[\n", ",\n", "\n]\n")
	case "jsonl":
		t.writeJSON(out, "", "\n", strings.Repeat("\n", min(len(t.rows), 1)))
	case "markdown":
		t.writeMarkdown(out)
	case "latex":
		t.writeLaTeX(out)
	default:
		return fmt.Errorf("a table cannot be written as %q, only as %s", layout, strings.Join(Layouts(), ", "))
	}
	return out.Flush()
}

func put(out *bufio.Writer, texts ...string) {
	for _, text := range texts {
		_, _ = out.WriteString(text)
	}
}

// looksLikeFormula also holds for a text that looks like a defused formula, so
// that Read can always remove one apostrophe.
func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	trimmed := strings.TrimLeft(text, " ")
	return trimmed != "" && strings.ContainsAny(trimmed[:1], "=+-@\t\r\n")
}

// csvText quotes a text that would otherwise read back as something else.
func csvText(text string) string {
	_, plain := parseCell(text, false).(string)
	if looksLikeFormula(text) {
		text = "'" + text
	}
	if !plain || text != strings.TrimSpace(text) || strings.ContainsAny(text, ",;\t\"\r\n#") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

func (t *Table) writeDelimited(out *bufio.Writer, separator string) {
	fields := make([]string, len(t.columns))
	for c, name := range t.columns {
		fields[c] = csvText(name)
	}
	put(out, strings.Join(fields, separator), "\n")
	for _, row := range t.rows {
		for c, cell := range row {
			switch cell.(type) {
			case string, []any:
				fields[c] = csvText(Text(cell))
			default:
				fields[c] = Text(cell)
			}
		}
		line := strings.Join(fields, separator)
		if strings.Trim(line, separator) == "" && len(fields) > 0 {
			line = missingText + line // a blank row would be skipped
		}
		put(out, line, "\n")
	}
}

func (t *Table) writeJSON(out *bufio.Writer, open, between, end string) {
	put(out, open)
	for i := range t.rows {
		row := t.Row(i)
		for c := range row {
			row[c].Value = withoutSpecialFloats(row[c].Value)
		}
		data, _ := row.marshal(appendText) // the cells are normalised
		if i > 0 {
			put(out, between)
		}
		put(out, string(data))
	}
	put(out, end)
}

func withoutSpecialFloats(cell any) any {
	switch v := cell.(type) {
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return floatText(v)
		}
	case []any:
		list := make([]any, len(v))
		for i, item := range v {
			list[i] = withoutSpecialFloats(item)
		}
		return list
	}
	return cell
}

// escaped returns the heading and the displayed rows, with texts escaped and
// infinities spelt as given.
func (t *Table) escaped(escape func(string) string, infinity, negativeInfinity string) [][]string {
	grid := append([][]string{t.Columns()}, t.Display()...)
	for i, row := range grid {
		for c := range row {
			var x float64
			if i > 0 {
				x, _ = t.rows[i-1][c].(float64)
			}
			row[c] = escape(row[c])
			if math.IsInf(x, 1) {
				row[c] = infinity
			} else if math.IsInf(x, -1) {
				row[c] = negativeInfinity
			}
		}
	}
	return grid
}

func (t *Table) alignments(text, number string) []string {
	marks := make([]string, len(t.columns))
	for c := range marks {
		if marks[c] = text; t.numeric(c) {
			marks[c] = number
		}
	}
	return marks
}

func (t *Table) writeMarkdown(out *bufio.Writer) {
	for i, row := range t.escaped(markdownText, "inf", "-inf") {
		put(out, "| ", strings.Join(row, " | "), " |\n")
		if i == 0 {
			put(out, "|", strings.Join(t.alignments("---", "---:"), "|"), "|\n")
		}
	}
}

func (t *Table) writeLaTeX(out *bufio.Writer) {
	put(out, tabular{
		cells: t.escaped(latexText, `$\infty$`, `$-\infty$`), shown: append([][]string{t.Columns()}, t.Display()...),
		alignments: t.alignments("l", "r"), labels: min(1, len(t.columns)), top: `\hline`, middle: `\hline`, bottom: `\hline`,
	}.String())
}
