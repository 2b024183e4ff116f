package lang

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"go.starlark.net/starlark"
)

var formatSpec = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:(.)?([<>=^]))?([-+ ])?(0)?(\d{0,4})([,_])?(?:\.(\d{1,3}))?([bdeEfFgGosxX%])?$`)
})

// formatValue follows Python's format specification mini-language.
func formatValue(v starlark.Value, spec string) (string, error) {
	parts := formatSpec().FindStringSubmatch(spec)
	if parts == nil {
		return "", fmt.Errorf("%q is not a format specification such as \".3f\", \">8\" or \",d\"", spec)
	}
	fill, align, plus, zero, grouping, verb := parts[1], parts[2], strings.Trim(parts[3], "-"), parts[4], parts[6], parts[8]
	width, _ := strconv.Atoi(parts[5])
	precision, _ := strconv.Atoi(cmp.Or(parts[7], "-1"))
	var sign, text string
	if _, isNumber := starlark.AsFloat(v); isNumber {
		var err error
		if text, err = formatNumber(v, verb, precision); err != nil {
			return "", err
		}
		if sign = plus; text[0] == '-' {
			sign, text = "-", text[1:]
		}
		if zero != "" {
			align = cmp.Or(align, "=")
		}
		text, align = groupDigits(text, grouping), cmp.Or(align, ">")
	} else if verb != "" && verb != "s" {
		return "", fmt.Errorf("got %s, want a number for %q", Brief(v), spec)
	} else if text = Str(v); precision >= 0 {
		text = fmt.Sprintf("%.*s", precision, text)
	}
	missing := max(width-utf8.RuneCountInString(sign+text), 0)
	pad := func(n int) string { return strings.Repeat(cmp.Or(fill, zero, " "), n) }
	switch align {
	case ">":
		return pad(missing) + sign + text, nil
	case "=":
		return sign + pad(missing) + text, nil
	case "^":
		return pad(missing/2) + sign + text + pad(missing-missing/2), nil
	}
	return sign + text + pad(missing), nil
}

func formatNumber(v starlark.Value, verb string, precision int) (string, error) {
	if verb == "s" || strings.ContainsAny(verb, "bdoxX") || verb == "" && v.Type() == "int" {
		var whole *big.Int
		if i, ok := v.(starlark.Int); ok && verb != "s" {
			whole = i.BigInt()
		} else {
			return "", fmt.Errorf("cannot format %s with %q", Brief(v), verb)
		}
		return fmt.Sprintf("%"+cmp.Or(verb, "d"), whole), nil
	}
	x, _ := starlark.AsFloat(v)
	suffix := ""
	if verb == "%" {
		x, verb, suffix = 100*x, "f", "%"
	}
	var text string
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		text = strings.ToLower(strings.TrimPrefix(fmt.Sprint(x), "+"))
	case verb == "" && precision < 0:
		text = v.String()
	default:
		if precision < 0 {
			precision = 6
		}
		text = strconv.FormatFloat(x, strings.ToLower(cmp.Or(verb, "g"))[0], precision, 64)
		if verb == "" && !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
	}
	if verb != strings.ToLower(verb) {
		text = strings.ToUpper(text)
	}
	return text + suffix, nil
}

func groupDigits(text, separator string) string {
	for at := len(text) - len(strings.TrimLeft(text, "0123456789")) - 3; at > 0 && separator != ""; at -= 3 {
		text = text[:at] + separator + text[at:]
	}
	return text
}
