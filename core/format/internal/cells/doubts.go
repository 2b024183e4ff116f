package cells

import (
	"strings"

	"github.com/theseus-bench/theseus/core/graph"
	"golang.org/x/text/unicode/norm"
)

// Lookalikes returns two names that were perhaps meant as one: they differ only in
// case, in the Unicode form of a character, or by the ".0" that a data frame adds.
func (d *Dictionary) Lookalikes(names *graph.Names) (a, b string, found bool) {
	firstWith := map[string]string{}
	for _, name := range d.texts {
		plain := strings.TrimSuffix(strings.ToLower(norm.NFKC.String(name)), ".0")
		if plain == name {
			continue
		}
		if _, found := names.Find(plain); found {
			return plain, name, true
		}
		if other, found := firstWith[plain]; found {
			return other, name, true
		}
		firstWith[plain] = name
	}
	return "", "", false
}

// Placeholder returns a name that other tools write for a missing value or a row of sums.
func (d *Dictionary) Placeholder() (name string, found bool) {
	for _, name := range []string{"NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "Total", "TOTAL", "Grand Total"} {
		if _, found := d.codes[name]; found {
			return name, true
		}
	}
	return "", false
}
