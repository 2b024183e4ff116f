// Package report makes one HTML page from text, tables, figures and explorers of
// communities over time. The page works offline and asks nothing of any host.
package report

import (
	"bytes"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/eval/plot"
)

var (
	//go:embed assets/report.css
	styleSheet string
	//go:embed assets/*.js
	scriptFiles embed.FS
)

// scripts has the page's scripts, each after those that it uses at once.
var scripts = []string{"table", "tabs", "map", "bands", "network", "legend", "inspector", "flows", "explorer"}

// A Report is a finished page. It is immutable, and safe for concurrent use.
type Report struct {
	title string
	parts int
	page  []byte
	notes []string
}

// A Part is a piece of a report: see Text, Findings, Table, Figure, Explorer and Details.
type Part interface {
	render(ctx context.Context, p *page) error
}

// New returns the report with the given parts, in order.
func New(ctx context.Context, title string, parts ...Part) (*Report, error) {
	script := `"use strict";`
	for _, name := range scripts {
		file, _ := scriptFiles.ReadFile("assets/" + name + ".js") // it is embedded
		script += "\n" + string(file)
	}
	// A browser hashes the script with plain line ends, whatever a checkout has.
	script = strings.ReplaceAll(script, "\r\n", "\n")
	hash := sha256.Sum256([]byte(script))
	p := new(page)
	p.markup("<!DOCTYPE html>\n"+`<html lang="en"><head><meta charset="utf-8">`+"\n"+
		`<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-%s'">`+"\n"+
		`<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">`+"\n<title>%s</title>\n",
		base64.StdEncoding.EncodeToString(hash[:]), title)
	p.WriteString("<style>\n" + styleSheet + "</style></head>\n")
	p.markup("<body><main><h1>%s</h1>\n", title)
	for i, part := range parts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := part.render(ctx, p); err != nil {
			return nil, fmt.Errorf("part %d: %w", i+1, err)
		}
	}
	p.WriteString("</main>\n<script>" + script + "</script></body></html>\n")
	return &Report{title, len(parts), p.Bytes(), p.notes}, nil
}

// Write writes the page, with the same bytes every time.
func (r *Report) Write(w io.Writer) error {
	_, err := w.Write(r.page)
	return err
}

// Notes says what the tables and explorers leave out to keep the page responsive.
func (r *Report) Notes() []string { return slices.Clone(r.notes) }

// String describes the report in a line.
func (r *Report) String() string {
	if r.parts == 1 {
		return fmt.Sprintf("%q, 1 part", r.title)
	}
	return fmt.Sprintf("%q, %d parts", r.title, r.parts)
}

type page struct {
	bytes.Buffer
	notes []string
}

// markup is Printf that escapes every string, so that users' text stays text.
func (p *page) markup(format string, args ...any) {
	escaped := slices.Clone(args)
	for i, arg := range args {
		if text, isText := arg.(string); isText {
			escaped[i] = html.EscapeString(strings.ToValidUTF8(text, "\uFFFD"))
		}
	}
	p.Write(fmt.Appendf(p.AvailableBuffer(), format, escaped...))
}

func (p *page) note(text string) {
	p.notes = append(p.notes, text)
	p.markup(`<p class="note">%s</p>`+"\n", text)
}

type textPart string

// Text is plain text. A blank line ends a paragraph, and a line that starts with
// "# " or "## " is a heading.
func Text(text string) Part { return textPart(text) }

func (t textPart) render(_ context.Context, p *page) error {
	var paragraph []string
	for line := range strings.Lines(string(t) + "\n\n") {
		line = strings.TrimRight(line, " \t\r\n")
		hashes, heading, _ := strings.Cut(line, " ")
		isHeading := (hashes == "#" || hashes == "##") && heading != ""
		if line != "" && !isHeading {
			paragraph = append(paragraph, line)
			continue
		}
		if paragraph != nil {
			p.markup("<p>%s</p>\n", strings.Join(paragraph, "\n"))
		}
		if paragraph = nil; isHeading {
			p.markup("<h%d>%s</h%[1]d>\n", len(hashes)+1, heading)
		}
	}
	return nil
}

type figurePart struct{ figure *plot.Figure }

// Figure is a still picture.
func Figure(f *plot.Figure) Part { return figurePart{f} }

func (f figurePart) render(ctx context.Context, p *page) error {
	const largestSVG = 1 << 20 // a larger one makes scrolling slow
	var file bytes.Buffer
	kind, err := "svg+xml", f.figure.Write(ctx, &file, "svg")
	if file.Len() > largestSVG {
		file.Reset()
		kind, err = "png", f.figure.Write(ctx, &file, "png")
	}
	p.markup(`<figure><img alt="%s" src="data:image/%s;base64,%s"></figure>`+"\n", f.figure.String(), kind, base64.StdEncoding.EncodeToString(file.Bytes()))
	return err
}
