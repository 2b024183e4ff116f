// Package cite declares cite, which turns the Source of a builtin into BibTeX.
package cite

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// works has a paragraph for each work. Its first line lists the ways in which a Source cites it.
//
//go:embed works.bib
var works string

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "cite", Source: bind.Ours,
		Doc: "Returns BibTeX entries, as text, for this version of Theseus and for the works that some detectors " +
			"and benchmarks follow. Those of other builtins may be missing; theseus doc NAME gives every source.",
		Example: `write(cite(detect.infomap, generate.bazzi), "works.bib")`,
		Params:  []lang.Param{{Name: "*builtins", Type: lang.Any, Doc: `Functions such as detect.infomap, or their names.`}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			var sources []string
			for _, v := range c.Rest {
				name := lang.Str(v)
				if fn, isFunction := v.(starlark.Callable); isFunction {
					name = fn.Name()
				}
				b := Find(name)
				if b == nil {
					return nil, fmt.Errorf("%s is no builtin; want one such as detect.infomap", lang.Brief(v))
				}
				sources = append(sources, b.Source)
			}
			return starlark.String(BibTeX(bind.HostOf(c.Task).Version, strings.Join(sources, "; "))), nil
		},
	})
}

// Find returns the builtin that has a name or an alias, or nil.
func Find(name string) *lang.Builtin {
	for _, b := range bind.Registry.Builtins() {
		if b.Name == name || slices.Contains(b.Aliases, name) {
			return b
		}
	}
	return nil
}

// In returns the known works that a text cites, as it cites them: "Mucha et al. (2010)".
func In(text string) []string {
	citations, _ := cited(text)
	slices.SortStableFunc(citations, func(a, b string) int { return strings.Index(text, a) - strings.Index(text, b) })
	return citations
}

// BibTeX returns the entries of Theseus and of the works that a text cites.
func BibTeX(version, text string) string {
	own := "@misc{theseus,\n  key = {Theseus},\n  title = {Theseus: A workbench for dynamic community detection},\n" +
		"  howpublished = {" + strings.TrimSuffix("Software, version "+version, ", version ") + "}\n}"
	_, entries := cited(text)
	return strings.Join(append([]string{own}, entries...), "\n\n") + "\n"
}

func cited(text string) (citations, entries []string) {
	for work := range strings.SplitSeq(strings.TrimSpace(strings.ReplaceAll(works, "\r", "")), "\n\n") {
		ways, entry, _ := strings.Cut(strings.TrimPrefix(work, "% "), "\n")
		for way := range strings.SplitSeq(ways, "; ") {
			if strings.Contains(text, way) {
				citations, entries = append(citations, way), append(entries, entry)
				break
			}
		}
	}
	return citations, entries
}
