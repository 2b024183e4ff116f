package table

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var markdownEscapes = func() *strings.Replacer {
	pairs := []string{
		"<", "&lt;", ">", "&gt;", "&", "&amp;", "\r\n", "<br>", "\n", "<br>", "\r", "<br>",
		"://", `\://`, "www.", `www\.`, // These would start a link.
	}
	for _, special := range "\\`*_[]|~$^@" {
		pairs = append(pairs, string(special), `\`+string(special))
	}
	return strings.NewReplacer(pairs...)
}()

// markdownText returns Markdown that shows the text as it is in a cell of a table.
func markdownText(text string) string { return markdownEscapes.Replace(text) }

// latexCommands has the characters that pdflatex would obey, misprint or refuse.
var latexCommands = func() map[rune]string {
	commands := map[rune]string{
		'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '`': `\textasciigrave{}`,
		'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`, '"': `\texttt{"}`,
		// At the start of a row, these would be read as arguments of the \\ before them.
		'[': "{[}", ']': "{]}", '*': "{*}",
	}
	for _, special := range "&%$#_{}" {
		commands[special] = `\` + string(special)
	}
	// LaTeX's default font encoding lacks these.
	for _, letter := range "«»‹›‚„ÐðÞþĄąĐđĘęĮįŊŋŲų" {
		commands[letter] = `{\fontencoding{T1}\selectfont ` + string(letter) + "}"
	}
	// Each word is a character, followed by its form in mathematics.
	const symbols = `α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
		κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi
		ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
		Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M}
		Ν\mathrm{N} Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X}
		−- ±\pm ×\times ≤\leq ≥\geq ≠\neq ≈\approx ∼\sim ∞\infty ∈\in ∑\sum √\surd ∂\partial ℓ\ell ′{}'
		→\rightarrow ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ⟨\langle ⟩\rangle
		₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9`
	for word := range strings.FieldsSeq(symbols) {
		letters := []rune(word)
		commands[letters[0]] = "$" + string(letters[1:]) + "$"
	}
	return commands
}()

// pdflatexReads reports whether pdflatex prints a character with no package loaded.
func pdflatexReads(r rune) bool {
	const lastOfLatinExtendedA = 'ſ'
	if r <= lastOfLatinExtendedA {
		return !strings.ContainsRune("ĦħĸĿŀŉŦŧſ", r)
	}
	return strings.ContainsRune("ȘșȚț–—‘’“”†‡•…‰€™", r)
}

// latexText returns LaTeX that shows the text as it is, and needs no package. A
// character for which pdflatex has no font shows its code there, as in [U+6F22].
func latexText(text string) string {
	var out strings.Builder
	var previous rune
	for _, r := range norm.NFC.String(text) {
		command, isSpecial := latexCommands[r]
		switch {
		case isSpecial:
			out.WriteString(command)
		case unicode.IsControl(r) || unicode.IsSpace(r):
			out.WriteByte(' ')
		case r == previous && strings.ContainsRune("-',", r): // TeX would join the two into one sign.
			out.WriteString("{}" + string(r))
		case pdflatexReads(r):
			out.WriteRune(r)
		default: // Only XeTeX and LuaTeX, which read all of Unicode, define \Umathchar.
			fmt.Fprintf(&out, `{\ifdefined\Umathchar %c\else[U+%04X]\fi}`, r, r)
		}
		previous = r
	}
	return out.String()
}
