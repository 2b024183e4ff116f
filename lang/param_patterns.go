package lang

import (
	"regexp"
	"strings"

	"go.starlark.net/syntax"
)

// patterns returns the strings that an expression can be, with anyText for the parts that are not known.
func (s *paramScan) patterns(e syntax.Expr) []string {
	s.lookups++
	if s.lookups > maxLookups {
		return unknownName() // this also ends a variable that is defined by itself
	}
	switch e := e.(type) {
	case *syntax.Literal:
		if text, ok := e.Value.(string); ok {
			return []string{text}
		}
	case *syntax.ParenExpr:
		return s.patterns(e.X)
	case *syntax.CondExpr:
		return append(s.patterns(e.True), s.patterns(e.False)...)
	case *syntax.BinaryExpr:
		if e.Op == syntax.PLUS {
			return concatenations(s.patterns(e.X), s.patterns(e.Y))
		}
		if e.Op == syntax.PERCENT {
			return formatted(s.patterns(e.X), "%")
		}
	case *syntax.CallExpr:
		if format := receiverOf(e, "format"); format != nil {
			return formatted(s.patterns(format), "{}")
		}
	case *syntax.Ident:
		sources := s.sources[s.variableOf(e)]
		var all []string
		for _, source := range sources {
			all = append(all, source()...)
		}
		if len(sources) > 0 && len(all) <= maxPatterns {
			return all
		}
	}
	return unknownName()
}

func (s *paramScan) patternsOfAll(expressions []syntax.Expr) []string {
	var all []string
	for _, e := range expressions {
		all = append(all, s.patterns(e)...)
	}
	return all
}

// elementPatterns returns those of the values that a loop over e can take.
func (s *paramScan) elementPatterns(e syntax.Expr) []string {
	// A list or dict that is assigned once and otherwise only looped over cannot have grown.
	if v := s.variableOf(e); v != nil && s.mentions[v] == 1+s.loops[v] {
		e = s.assigned[v]
	}
	if parenthesized, ok := e.(*syntax.ParenExpr); ok {
		e = parenthesized.X
	}
	switch e := e.(type) {
	case *syntax.ListExpr:
		return s.patternsOfAll(e.List)
	case *syntax.TupleExpr:
		return s.patternsOfAll(e.List)
	case *syntax.DictExpr:
		var keys []syntax.Expr
		for _, item := range e.List {
			if entry, ok := item.(*syntax.DictEntry); ok {
				keys = append(keys, entry.Key)
			}
		}
		return s.patternsOfAll(keys)
	}
	return unknownName()
}

func concatenations(heads, tails []string) []string {
	if len(heads)*len(tails) > maxPatterns {
		return unknownName()
	}
	var all []string
	for _, head := range heads {
		for _, tail := range tails {
			all = append(all, head+tail)
		}
	}
	return all
}

// formatted keeps what each format has before its first field and after its last.
// The markers are "%" or "{}".
func formatted(formats []string, markers string) []string {
	var all []string
	for _, format := range formats {
		first, last := strings.IndexAny(format, markers+anyText), strings.LastIndexAny(format, markers+anyText)
		if first < 0 {
			all = append(all, format)
			continue
		}
		tail := format[last+1:]
		switch {
		case strings.Contains(format, anyText) || strings.Contains(format, "%("):
			tail = "" // it is not known where the last field ends
		case markers == "%":
			tail = conversion.ReplaceAllString(tail, "")
		}
		all = append(all, format[:first]+anyText+tail)
	}
	return all
}

// conversion matches what follows the % of a field, such as "d" or ".2f".
var conversion = regexp.MustCompile(`^[^A-Za-z]*[A-Za-z]?`)

func matchesPattern(pattern, name string) bool {
	expression := strings.ReplaceAll(regexp.QuoteMeta(pattern), anyText, ".*")
	matched, err := regexp.MatchString("(?s)^"+expression+"$", name)
	return matched || err != nil
}
