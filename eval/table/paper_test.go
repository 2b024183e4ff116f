package table_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/table"
)

func TestLaTeXCompilesWithAnyText(t *testing.T) {
	if testing.Short() {
		t.Skip("runs LaTeX")
	}
	if exec.CommandContext(t.Context(), "kpsewhich", "booktabs.sty").Run() != nil {
		t.Skip("pdflatex with the package booktabs is not installed")
	}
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
	document.WriteString(`\documentclass{article}\usepackage{booktabs}\begin{document}` + "\n")
	document.WriteString(fixture.Must(results.Paper(options)).LaTeX())
	if err := results.Write(&document, "latex"); err != nil {
		t.Fatal(err)
	}
	document.WriteString(`\end{document}`)

	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "paper.tex"), []byte(document.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	// Draft mode typesets everything, but spends no time on making bitmap fonts.
	command := exec.CommandContext(t.Context(), "pdflatex", "-draftmode", "-interaction=nonstopmode", "paper.tex")
	command.Dir = folder
	if log, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
}
