package lang

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// minCommonUses is the number of entries that must describe a parameter in the same
// words for the reference to explain it once, at the top. A rarer parameter stays in
// its entries, which keeps the list at the top short.
const minCommonUses = 8

// ownSource is the Source of a builtin that follows no paper or other program.
const ownSource = "Theseus"

const referenceIntroduction = `# Reference

This page lists every builtin, which is a function or value that a script can use without loading it.
` + "`help(x)` at the prompt and `theseus doc NAME` in a shell show one entry, with all its parameters explained.\n" +
	"`make docs` generates the page from the declarations of the builtins.\n\n" +
	"Parameters after a `*` must be passed by name. `math` and `json` are Starlark's standard modules.\n" +
	"An entry names its source if it follows a paper or another program.\n\n"

var escapeMarkdown = strings.NewReplacer("|", `\|`, "*", `\*`, "<", `\<`, "[", `\[`).Replace

// Reference returns all entries as one Markdown page.
func (r *Registry) Reference() string {
	var page strings.Builder
	page.WriteString(referenceIntroduction + "[Functions](#functions)")
	for _, owner := range r.owners() {
		fmt.Fprintf(&page, " · [%s](#%s)", owner, strings.ToLower(owner))
	}
	page.WriteString("\n")

	common := commonParams(r.Builtins())
	if len(common) > 0 {
		page.WriteString("\n## Common parameters\n\nThese mean the same in every entry that lists them as common.\n\n")
	}
	for _, name := range slices.Sorted(maps.Keys(common)) {
		fmt.Fprintf(&page, "- `%s`: %s\n", name, escapeMarkdown(common[name]))
	}

	for _, owner := range append([]string{""}, r.owners()...) {
		fmt.Fprintf(&page, "\n## %s\n", cmp.Or(owner, "Functions"))
		builtins := r.declaredUnder(owner)
		if constructor := r.byName[owner]; constructor != nil {
			builtins = slices.Insert(builtins, 0, constructor)
		} else if owner != "" {
			fmt.Fprintf(&page, "\n%s\n", escapeMarkdown(r.topics[owner]))
		}
		for _, b := range builtins {
			page.WriteString(b.referenceEntry(common))
		}
	}
	return page.String()
}

// commonParams returns, by name, the descriptions that at least minCommonUses builtins
// share. A name gets only its most frequent description, so that it has one meaning.
func commonParams(builtins []*Builtin) map[string]string {
	type meaning struct{ name, description string }
	uses := map[meaning]int{}
	common := map[string]string{}
	for _, b := range builtins {
		for _, p := range b.Params {
			if len(p.Aliases) > 0 {
				continue // Other spellings belong beside the signature that accepts them.
			}
			this := meaning{p.Name, p.description()}
			uses[this]++
			leader := meaning{p.Name, common[p.Name]}
			if uses[this] >= minCommonUses && uses[this] > uses[leader] {
				common[p.Name] = this.description
			}
		}
	}
	return common
}

// referenceEntry returns the builtin's section of the reference. It explains the
// builtin's own parameters, and only names those that are common.
func (b *Builtin) referenceEntry(common map[string]string) string {
	var details strings.Builder
	var commonNames []string
	for _, p := range b.Params {
		if common[p.Name] == p.description() {
			commonNames = append(commonNames, p.Name)
		} else {
			fmt.Fprintf(&details, "- `%s`: %s\n", p.Name, escapeMarkdown(p.description()))
		}
	}
	if len(commonNames) > 0 {
		fmt.Fprintf(&details, "- [Common](#common-parameters): `%s`\n", strings.Join(commonNames, "`, `"))
	}
	if len(b.Aliases) > 0 {
		fmt.Fprintf(&details, "- Also: `%s`\n", strings.Join(b.Aliases, "`, `"))
	}
	if b.Source != ownSource {
		fmt.Fprintf(&details, "- Source: %s\n", escapeMarkdown(b.Source))
	}
	if details.Len() > 0 {
		details.WriteString("\n")
	}
	return fmt.Sprintf("\n### %s\n\n`%s`\n\n%s\n\n%s```python\n%s\n```\n",
		b.Name, b.signature(), escapeMarkdown(b.Doc), details.String(), b.Example)
}
