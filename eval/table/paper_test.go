package table_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/table"
)

// typeset returns what pdflatex says of an article with this body.
func typeset(t *testing.T, body string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("runs LaTeX")
	}
	if exec.CommandContext(t.Context(), "kpsewhich", "booktabs.sty").Run() != nil {
		t.Skip("pdflatex with the package booktabs is not installed")
	}
	folder, document := t.TempDir(), `\documentclass{article}\usepackage{booktabs}\begin{document}`+"\n"+body+`\end{document}`
	if err := os.WriteFile(filepath.Join(folder, "paper.tex"), []byte(document), 0o600); err != nil {
		t.Fatal(err)
	}
	// Draft mode typesets everything, but spends no time on making bitmap fonts.
	command := exec.CommandContext(t.Context(), "pdflatex", "-draftmode", "-interaction=nonstopmode", "paper.tex")
	command.Dir = folder
	log, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	return string(log)
}

func TestWideLaTeXTablesFitThePage(t *testing.T) {
	var body strings.Builder
	for _, name := range []string{"a", "no_smoothing_", "MAXIMUM"} {
		for _, methods := range []int{2, 4, 7, 24} {
			var rows []table.Row
			for run := range 2 * methods {
				rows = append(rows, table.Row{
					{Name: "benchmark", Value: "greene_merge_split"}, {Name: "method", Value: fmt.Sprint(name, run/2)}, {Name: "x", Value: -run},
				})
			}
			options := table.PaperOptions{Rows: []string{"benchmark"}, Across: "method", Values: []string{"x"}, Best: "row", Digits: 2, Level: 0.95}
			text := fixture.Must(fixture.Must(table.New(rows)).Paper(options)).LaTeX()
			if strings.Count(text, ` \pm `) != methods || strings.Count(text, "greene") != strings.Count(text, `\toprule`) {
				t.Errorf("a cell or a label is lost or repeated:\n%s", text)
			}
			body.WriteString(`\begin{table}[h]\centering` + "\n" + text + `\end{table}\clearpage`)
		}
	}
	if log := typeset(t, body.String()); strings.Contains(log, "Overfull") {
		t.Error(log)
	}
}

func TestLaTeXCompilesWithAnyText(t *testing.T) {
	labels := []string{`(a) \undefined{x} $_^&%#~`, "[1] μ ≤ ω", "* a--b\n\nc", "漢😀\xff\x00"}
	for _, block := range [][2]rune{{0, 0x480}, {0x2000, 0x2300}, {0x27e0, 0x2800}} {
		for first := block[0]; first < block[1]; first += 32 {
			var label []rune
			for r := range rune(32) {
				label = append(label, first+r)
			}
			labels = append(labels, string(label))
		}
	}
	var rows []table.Row
	for _, label := range labels {
		for rep := range 2 {
			rows = append(rows, table.Row{{Name: "a_%", Value: label}, {Name: "x\n\\y", Value: -rep}})
		}
	}
	results := fixture.Must(table.New(rows))
	options := table.PaperOptions{Rows: []string{"a_%"}, Values: []string{"x\n\\y"}, Best: "column", Digits: 2, Level: 0.95}
	var document strings.Builder
	document.WriteString(fixture.Must(results.Paper(options)).LaTeX())
	if err := results.Write(&document, "latex"); err != nil {
		t.Fatal(err)
	}
	typeset(t, document.String())
}
