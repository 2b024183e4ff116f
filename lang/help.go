package lang

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.starlark.net/lib/json"
	"go.starlark.net/lib/math"
	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
)

const helpWidth = 88

func (b *Builtin) signature() string {
	if b.Property {
		return b.Name
	}
	var parts []string
	starred := false
	for _, p := range b.Params {
		if p.KeywordOnly && !starred {
			parts = append(parts, "*")
		}
		starred = starred || p.KeywordOnly || p.variadic()
		if value := p.DefaultValue(); value != nil {
			parts = append(parts, p.Name+"="+value.String())
		} else {
			parts = append(parts, p.Name)
		}
	}
	return b.Name + "(" + strings.Join(parts, ", ") + ")"
}

func (p Param) description() string {
	text := p.Doc + " " + strings.ToUpper(p.Type.Name[:1]) + p.Type.Name[1:] + "."
	if len(p.Aliases) > 0 {
		text += " Also called " + strings.Join(p.Aliases, " or ") + "."
	}
	return text
}

func summary(doc string) string {
	if end := strings.Index(doc, ". "); end >= 0 {
		return doc[:end+1]
	}
	return doc
}

// wrap fills lines; the first starts with lead and the others with indent.
func wrap(lead, indent, text string) string {
	var b strings.Builder
	line := lead
	for i, word := range strings.Fields(text) {
		if i > 0 && len([]rune(line+word)) >= helpWidth {
			b.WriteString(line + "\n")
			line = indent
		} else if i > 0 {
			line += " "
		}
		line += word
	}
	return b.String() + line + "\n"
}

func (b *Builtin) help() string {
	text := wrap("", "    ", b.signature()) + "\n" + wrap("  ", "  ", b.Doc) + "\n"
	width := 0
	for _, p := range b.Params {
		width = max(width, len(p.Name))
	}
	for _, p := range b.Params {
		text += wrap(fmt.Sprintf("  %-*s  ", width, p.Name), strings.Repeat(" ", width+4), p.description())
	}
	if len(b.Params) > 0 {
		text += "\n"
	}
	if len(b.Aliases) > 0 {
		text += "  Also: " + strings.Join(b.Aliases, ", ") + "\n"
	}
	return text + wrap("  Source: ", "    ", b.Source) + "  Example:\n    " + strings.ReplaceAll(b.Example, "\n", "\n    ") + "\n"
}

// HelpNames returns, in order, every name that Help knows.
func (r *Registry) HelpNames() []string {
	names := slices.Concat(slices.Collect(maps.Keys(r.byName)), slices.Collect(maps.Keys(r.members)), []string{"json", "math"})
	slices.Sort(names)
	return slices.Compact(names)
}

// Help returns the entry of a builtin, a module or a type, or for "" the index.
// Any other text is searched for.
func (r *Registry) Help(name string) (string, error) {
	if name == "" {
		return r.index(), nil
	}
	if module := map[string]*starlarkstruct.Module{"math": math.Module, "json": json.Module}[name]; module != nil {
		return wrap("", "  ", name+" is Starlark's standard module. It has "+strings.Join(module.AttrNames(), ", ")+"."), nil
	}
	text := ""
	if b := r.byName[name]; b != nil {
		text = b.help()
	} else if r.members[name] != nil {
		text = name + "\n\n" + wrap("  ", "  ", r.topics[name])
	}
	if members := r.declaredUnder(name); len(members) > 0 {
		text += "\n" + listing(members)
	}
	if text != "" {
		return text, nil
	}
	var owned []string
	for _, full := range r.HelpNames() {
		if strings.HasSuffix(full, "."+name) {
			owned = append(owned, full)
		}
	}
	if len(owned) == 1 {
		return r.Help(owned[0])
	} else if len(owned) > 1 {
		return wrap("", "  ", name+" could be "+strings.Join(owned, " or ")+".") + "\n" + r.search(name), nil
	} else if starlark.Universe.Has(name) || strings.HasPrefix(name, "math.") || strings.HasPrefix(name, "json.") {
		return name + " is part of standard Starlark, and works much as in Python.\n", nil
	}
	found := r.search(name)
	if found != "" {
		return found, nil
	}
	return "", fmt.Errorf("no help on %q%s", name, r.suggestTopic(name))
}

func (r *Registry) suggestTopic(name string) string {
	names := r.HelpNames()
	for _, full := range names {
		if _, member, ok := strings.Cut(full, "."); ok && nearest(name, []string{member}) != "" && nearest(name, names) == "" {
			return " (did you mean " + full + "?)"
		}
	}
	return DidYouMean(name, names)
}

// declaredUnder returns the members of a module or type, or for "" the builtins
// that belong to none and construct none.
func (r *Registry) declaredUnder(owner string) []*Builtin {
	return slices.DeleteFunc(r.Builtins(), func(b *Builtin) bool {
		if before, _, isMember := strings.Cut(b.Name, "."); isMember {
			return before != owner
		}
		return owner != "" || r.members[b.Name] != nil
	})
}

func listing(builtins []*Builtin) string {
	width, text := 0, ""
	for _, b := range builtins {
		width = max(width, len(b.Name))
	}
	for _, b := range builtins {
		text += wrap(fmt.Sprintf("  %-*s  ", width, b.Name), strings.Repeat(" ", width+4), summary(b.Doc))
	}
	return text
}

// owners returns the modules, then the types.
func (r *Registry) owners() []string {
	return slices.SortedFunc(maps.Keys(r.members), func(a, b string) int {
		return cmp.Or(cmp.Compare(b[0]|0x1f, a[0]|0x1f), strings.Compare(a, b))
	})
}

func (r *Registry) index() string {
	text := wrap("", "", "help(x) at the prompt, or theseus doc NAME in a shell, explains any of these, and help(\"word\") searches them. math and json are Starlark's standard modules.") +
		"\nFunctions\n" + listing(r.declaredUnder(""))
	for _, owner := range r.owners() {
		text += "\n" + owner + "\n" + listing(r.declaredUnder(owner))
	}
	return text
}

func (r *Registry) helpOn(x starlark.Value) (string, error) {
	switch x := x.(type) {
	case nil:
		return r.Help("")
	case starlark.String:
		return r.Help(string(x))
	case *function:
		return r.Help(x.builtin.Name)
	case *module:
		return r.Help(x.name)
	case *starlarkstruct.Module:
		return r.Help(x.Name)
	case *starlark.Function:
		text := fmt.Sprintf("%s(%s), defined at %v\n", x.Name(), strings.Join(Keywords(x), ", "), x.Position())
		if x.Doc() != "" {
			text += "\n" + wrap("  ", "  ", x.Doc())
		}
		return text, nil
	case *starlark.Builtin:
		return x.Name() + " is part of standard Starlark, and works much as in Python.\n", nil
	}
	if r.members[x.Type()] != nil || r.byName[x.Type()] != nil && isTypeName(x.Type()) {
		return r.Help(x.Type())
	}
	text := "This is a value of type " + x.Type() + "."
	if owner, ok := x.(starlark.HasAttrs); ok {
		text += " It has " + strings.Join(owner.AttrNames(), ", ") + "."
	}
	return wrap("", "  ", text), nil
}
