package report

import (
	"context"
	"fmt"
)

// An Item is an entry of a list. Its Lead, which may be empty, is set in bold before its Text.
type Item struct{ Lead, Text string }

type listPart struct {
	class string
	items []Item
}

// Findings is a list in a box that stands out, for the top of a page.
func Findings(items ...Item) Part { return listPart{"findings", items} }

// Bullets is a plain list.
func Bullets(items ...Item) Part { return listPart{"bullets", items} }

func (l listPart) render(_ context.Context, p *page) error {
	if len(l.items) == 0 {
		return nil
	}
	p.markup(`<ul class="%s">`+"\n", l.class)
	for _, item := range l.items {
		p.markup("<li>")
		if item.Lead != "" {
			p.markup("<strong>%s</strong> ", item.Lead)
		}
		p.markup("%s</li>\n", item.Text)
	}
	p.markup("</ul>\n")
	return nil
}

// A literalPart is one element, whose text is never searched for headings.
type literalPart struct{ format, text string }

// Paragraph is text exactly as given: unlike in Text, "# " starts no heading.
func Paragraph(text string) Part { return literalPart{"<p>%s</p>\n", text} }

// Note is an explanation in small type, for under a table or a figure.
func Note(text string) Part { return literalPart{`<p class="explanation">%s</p>` + "\n", text} }

func (l literalPart) render(_ context.Context, p *page) error {
	p.markup(l.format, l.text)
	return nil
}

type detailsPart struct {
	title string
	parts []Part
}

// Details hides some parts under a title until the reader opens it.
func Details(title string, parts ...Part) Part { return detailsPart{title, parts} }

func (d detailsPart) render(ctx context.Context, p *page) error {
	p.markup("<details><summary>%s</summary>\n", d.title)
	for _, part := range d.parts {
		if err := part.render(ctx, p); err != nil {
			return err
		}
	}
	p.markup("</details>\n")
	return nil
}

type tabsPart struct {
	titles []string
	parts  []Part
	open   int
}

// Tabs shows one of the parts at a time, starting with parts[open]. Each has a button with its title.
func Tabs(titles []string, parts []Part, open int) Part { return tabsPart{titles, parts, open} }

func (t tabsPart) render(ctx context.Context, p *page) error {
	if len(t.titles) != len(t.parts) {
		return fmt.Errorf("got %d titles for %d tabs", len(t.titles), len(t.parts))
	}
	p.markup(`<div class="tabs"><div class="chips">`)
	for i, title := range t.titles {
		p.markup(`<button aria-pressed="%t">%s</button>`, i == t.open, title)
	}
	p.markup("</div>\n")
	for i, part := range t.parts {
		if i == t.open {
			p.markup("<div>\n")
		} else {
			p.markup("<div hidden>\n")
		}
		if err := part.render(ctx, p); err != nil {
			return err
		}
		p.markup("</div>\n")
	}
	p.markup("</div>\n")
	return nil
}
