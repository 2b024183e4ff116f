package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A markup is how a language writes the parts of a cell.
type markup struct {
	text func(string) string
	// number and bold are formats, for a whole figure and for the best mean.
	number, bold                 string
	plusMinus, infinity, missing string
}

var (
	latexMarkup    = markup{latexText, "$%s$", `\mathbf{%s}`, ` \pm `, `\infty`, "--"}
	markdownMarkup = markup{markdownText, "%s", "**%s**", " ± ", "∞", "–"}
	// widthMarkup is about as long as what LaTeX prints, where bold is wider.
	widthMarkup = markup{strings.TrimSpace, "%s", "%s ", " ± ", "oo", "-"}
)

// grid returns the heading and then the rows.
func (p *Paper) grid(m markup) [][]string {
	escaped := func(texts []string) (row []string) {
		for _, text := range texts {
			row = append(row, m.text(text))
		}
		return row
	}
	grid := [][]string{escaped(slices.Concat(p.options.Rows, p.headings))}
	for i, cells := range p.cells {
		row := escaped(p.labels[i])
		for _, cell := range cells {
			row = append(row, p.cellText(cell, m))
		}
		grid = append(grid, row)
	}
	return grid
}

func (p *Paper) cellText(cell paperCell, m markup) string {
	if cell.failure != "" {
		return m.text(cell.failure)
	}
	if !cell.hasMean() {
		return m.missing
	}
	text := strings.NewReplacer("+", "", "Inf", m.infinity).Replace(p.decimal(cell.mean))
	if cell.best {
		text = fmt.Sprintf(m.bold, text)
	}
	if !math.IsNaN(cell.halfWidth) {
		text += m.plusMinus + p.decimal(cell.halfWidth)
	}
	return fmt.Sprintf(m.number, text)
}

// legend says what the cells hold, for a caption.
func (p *Paper) legend() string {
	var counts []int
	hasInterval := false
	for _, cell := range slices.Concat(p.cells...) {
		if cell.hasMean() {
			counts = append(counts, cell.n)
			hasInterval = hasInterval || !math.IsNaN(cell.halfWidth)
		}
	}
	if len(counts) == 0 {
		return "No cell has a value."
	}
	legend := "Mean " + strings.Join(p.options.Values, ", ")
	if hasInterval {
		legend += fmt.Sprintf(" ± half the width of Student's %.6g%% confidence interval", 100*p.options.Level)
	}
	fewest, most := slices.Min(counts), slices.Max(counts)
	legend += fmt.Sprintf("; n = %d", fewest)
	if most > fewest {
		legend += fmt.Sprintf(" to %d", most)
	}
	if p.options.Best != "" {
		legend += ". The best of each " + p.options.Best + " is in bold"
	}
	return legend + "."
}

// LaTeX returns a tabular environment, or several if one would be wider than a page. It
// needs the package booktabs. A comment above it says what the cells hold.
func (p *Paper) LaTeX() string {
	labels := len(p.options.Rows)
	return `% Needs \usepackage{booktabs}.` + "\n% " + latexText(p.legend()) + "\n" + tabular{
		cells: p.grid(latexMarkup), shown: p.grid(widthMarkup), labels: labels,
		alignments: strings.Split(strings.Repeat("l", labels)+strings.Repeat("r", len(p.headings)), ""),
		top:        `\toprule`, middle: `\midrule`, bottom: `\bottomrule`,
	}.String()
}

// Markdown returns a table, and under it a sentence that says what the cells hold.
func (p *Paper) Markdown() string {
	var lines []string
	for i, row := range p.grid(markdownMarkup) {
		lines = append(lines, "| "+strings.Join(row, " | ")+" |")
		if i == 0 {
			lines = append(lines, "|"+strings.Repeat("---|", len(p.options.Rows))+strings.Repeat("---:|", len(p.headings)))
		}
	}
	return strings.Join(append(lines, "", markdownText(p.legend()), ""), "\n")
}
