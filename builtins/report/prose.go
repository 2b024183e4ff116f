package report

import (
	"fmt"

	"github.com/theseus-bench/theseus/eval/report"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// reportItemsType gives a []report.Item.
var reportItemsType = lang.Type{Name: "a list of texts or (lead, text) pairs", Convert: convertReportItems}

func convertReportItems(_ *lang.Call, v starlark.Value) (any, error) {
	list, isList := sequenceOfParts(v)
	if !isList {
		return nil, lang.ErrType
	}
	items := make([]report.Item, len(list))
	for i, entry := range list {
		pair, isPair := sequenceOfParts(entry)
		if !isPair {
			pair = []starlark.Value{starlark.String(""), entry}
		}
		if len(pair) != 2 || pair[0].Type() != "string" || pair[1].Type() != "string" {
			return nil, fmt.Errorf("item %d: got %s, want text or a (lead, text) pair", i+1, lang.Brief(entry))
		}
		items[i] = report.Item{Lead: lang.Str(pair[0]), Text: lang.Str(pair[1])}
	}
	return items, nil
}

// sequenceOfParts returns the items of a list or a tuple.
func sequenceOfParts(v starlark.Value) ([]starlark.Value, bool) {
	switch sequence := v.(type) {
	case starlark.Tuple:
		return sequence, true
	case *starlark.List:
		items := make([]starlark.Value, sequence.Len())
		for i := range items {
			items[i] = sequence.Index(i)
		}
		return items, true
	}
	return nil, false
}

// prosePart reads a dict such as {"note": text}. It gives nil for any other value, such
// as a dict of Communities of which one has the title "note".
func (r *reportReader) prosePart(v starlark.Value) (report.Part, error) {
	dict, isDict := v.(*starlark.Dict)
	if !isDict || dict.Len() == 0 {
		return nil, nil
	}
	first := dict.Items()[0]
	kind, content := lang.Str(first[0]), first[1]
	text, isText := starlark.AsString(content)
	_, isList := sequenceOfParts(content)
	switch {
	case kind == "details" && isText:
		return r.details(text, dict)
	case dict.Len() > 1:
		return nil, nil
	case kind == "note" && isText:
		return report.Note(text), nil
	case kind == "text" && isText:
		return report.Paragraph(text), nil
	case kind == "bullets" && isList:
		converted, err := reportItemsType.Check(r.call, content)
		items, _ := converted.([]report.Item)
		return report.Bullets(items...), err
	case isText:
		return nil, fmt.Errorf(`got the key %q with text, want "note", "text" or "details"`, kind)
	}
	return nil, nil
}

func (r *reportReader) details(title string, dict *starlark.Dict) (report.Part, error) {
	// The bound also ends a list that holds itself.
	const deepest = 8
	content, _, _ := dict.Get(starlark.String("parts"))
	values, isList := sequenceOfParts(content)
	if !isList || dict.Len() != 2 {
		return nil, fmt.Errorf(`details %q: want {"details": title, "parts": a list}`, title)
	}
	if r.depth == deepest {
		return nil, fmt.Errorf("details lie more than %d deep", deepest)
	}
	r.depth++
	parts, err := r.parts(values)
	r.depth--
	return report.Details(title, parts...), err
}
