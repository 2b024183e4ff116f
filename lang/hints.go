package lang

import (
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/starlark"
)

// A habit is a mistake that Python users make, known by patterns in the error's
// message and in its source line, whose strings and comment are blanked.
type habit struct{ message, line, hint string }

const syntaxError = "^syntax error"

var habits = []habit{
	{syntaxError, `\x00`, "this is not a text file, so it cannot be a script"},
	{syntaxError, `[“”‘’„]`, `these are curly quotes, as pasted from a PDF or a word processor; type straight ones: " or '`},
	{syntaxError, `[−–—]`, "this dash is not a minus sign, as happens in text pasted from a PDF; type -"},
	{syntaxError, `[\x{a0}\x{2000}-\x{200b}\x{202f}\x{feff}]`, "this line has a special space, as pasted from a PDF or a web page; type a plain one"},
	{syntaxError, `^\s*(import|from)\b`, `there is no import: math, json, random and stats are predeclared, and load("lib.star", "name") reads your own files`},
	{syntaxError, `^\s*(try|except|finally)\b`, "there is no try or except: an error ends the script, so test first with if, and stop with fail(message)"},
	{syntaxError, `^\s*class\b`, "there are no classes: use struct(x=1, y=2) or a dict, and plain functions"},
	{syntaxError + `|^undefined: assert`, `^\s*(raise|assert)\b`, "there is no raise or assert: write if not condition: fail(message)"},
	{syntaxError, `^\s*with\b`, "there is no with: read_graph, read_table and write open and close files themselves"},
	{syntaxError, `^\s*del\b`, "there is no del: write d.pop(key) or items.pop(index)"},
	{syntaxError, `^\s*(global|nonlocal)\b`, "a function cannot rebind an outer name: return the value, or keep it in a list or dict"},
	{syntaxError, `\byield\b`, "there are no generators: build a list and return it"},
	{syntaxError, `\b[fF][rR]?["']`, `there are no f-strings: write "x = {}".format(x), or "x = " + format(x, ".3f")`},
	{syntaxError, `\bis\b`, "there is no is: write x == None or x != None"},
	{syntaxError + `.*\*\*`, `[\w)\]]\s*\*\*`, "there is no ** operator: write math.pow(x, y), or x * x"},
	{syntaxError, `^\s*(for\s+)?[\w\s,]*,\s*(=[^=]|in\b)`, "a trailing comma needs brackets: write (a,) = f() or [a] = f()"},
	{syntaxError + `.*got for`, `\(.*\bfor\b`, "there are no generator expressions: use a list comprehension, as in sum([x for x in xs])"},
	{syntaxError + `.*want ':'`, `\{[^:{}]+(\}|$|,)`, "there are no set literals: write set([1, 2])"},
	{`does not associate`, ``, "comparisons do not chain: write a < b and b < c"},
	{syntaxError, `^\s*print\s+[\w"']`, "print is a function: write print(x)"},
	{syntaxError + `.*string literal`, `["']\s+["']`, "adjacent strings are not joined: put + between them"},
	{syntaxError + `.*got (':'|'-')`, `^\s*(def\b.*(\w\s*:.*\)|->)|\w+\s*:\s*\w.*=)`, "there are no type annotations: leave them out"},
	{syntaxError + `.*got '\*'`, `(^|[,\[(])\s*\*\w`, "* unpacks only in a call: write first, rest = xs[0], xs[1:], and join lists with +"},
	{syntaxError + `.*got identifier`, `\b\d+_\d`, "numbers take no underscores: write 1000000"},
	{syntaxError + `.*got newline, want ':'`, ``, "the line that opens a block ends with a colon"},
	{syntaxError + `.*got '=', want ':'`, ``, "= assigns; to compare, write =="},
	{syntaxError + `.*got indent`, ``, "this line is indented, but the one before it opens no block"},
	{syntaxError, `^\s*[%!]\w`, "there are no magic or shell commands: timed(fn) times a call, and theseus run -i FILE runs a script first"},
	{`invalid escape sequence`, ``, `a backslash starts an escape: write a path with /, or as r"C:\data"`},
	{`unknown binary op: (string \+ (int|float)|(int|float) \+ string)`, ``, "write str(x) to join a number to a string"},
	{`module has no \.(inf|nan)\b`, ``, `write float("inf") or float("nan")`},
	{`can't assign to sliceexpr`, ``, "a slice cannot be assigned: write xs = xs[:i] + new + xs[j:]"},
	{`unknown conversion %[-+ #.0-9]`, ``, `% takes no width or precision here: write format(x, ".3f")`},
	{`format spec features not supported`, ``, `"{}".format takes no specification here: write format(x, ".3f")`},
	{`list has no \.sort\b`, ``, "lists have no sort method: write items = sorted(items)"},
	{`list has no \.reverse\b`, ``, "lists have no reverse method: write items = reversed(items)"},
	{`list has no \.copy\b|dict has no \.copy\b`, ``, "to copy, write list(items) or dict(d)"},
	{`list has no \.count\b`, ``, "write len([x for x in items if x == value])"},
	{`string value is not iterable|got string, want iterable`, ``, "a string is not a sequence here: write s.elems()"},
	{`^undefined: (map|filter)\b`, ``, "write a list comprehension: [f(x) for x in xs if keep(x)]"},
	{`^undefined: isinstance\b`, ``, `write type(x) == "int"`},
	{`^undefined: open\b`, ``, "files are read by read_graph, read_communities and read_table, and written by write"},
	{`^undefined: (np|numpy|pd|pandas|nx|networkx|plt|tn|tnetwork)\b`, ``, "Python's libraries do not exist here; help() lists what does"},
	{`Starlark stack overflow`, ``, "the recursion never ends; check its base case"},
	{`frozen (list|hash table)`, ``, "the cells of a sweep run at once, so they cannot change what they share; copy it with list(x) or dict(x), or return the result"},
}

func (in *Interpreter) addHint(e *Error) {
	// In a session, names are looked up only when they are used.
	e.message = regexp.MustCompile(`internal error: predeclared variable \$?(\S+) is uninitialized`).ReplaceAllString(e.message, "undefined: $1")
	code := regexp.MustCompile(`"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|#.*`).ReplaceAllStringFunc(e.line, func(literal string) string {
		return strings.Repeat(strings.Trim(literal[:1], "#"), 2)
	})
	for _, h := range habits {
		if regexp.MustCompile(h.message).MatchString(e.message) && regexp.MustCompile(h.line).MatchString(code) {
			e.hint = h.hint
			return
		}
	}
	if misspelt := regexp.MustCompile(`function \w+ got an unexpected keyword argument "(\w+)"$`).FindStringSubmatch(e.message); misspelt != nil {
		e.message += DidYouMean(misspelt[1], e.parameters)
	}
	if name, ok := strings.CutPrefix(e.message, "undefined: "); ok && !strings.Contains(name, "did you mean") {
		e.message += in.suggestName(name)
	}
}

// suggestName also looks inside modules, for a member named without its module.
func (in *Interpreter) suggestName(name string) string {
	var members []string
	full := map[string]string{}
	for _, owner := range in.predeclared.Keys() {
		if m, ok := in.predeclared[owner].(starlark.HasAttrs); ok && m.Type() == "module" {
			for _, member := range m.AttrNames() {
				members, full[member] = append(members, member), owner+"."+member
			}
		}
	}
	names := slices.Concat(in.Names(), members)
	if best := nearest(name, names); full[best] != "" && !slices.Contains(in.Names(), best) {
		return " (did you mean " + full[best] + "?)"
	}
	return DidYouMean(name, names)
}
