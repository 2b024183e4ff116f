package cells

import (
	"slices"
	"strconv"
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

// Placeholders returns the names that tools and people write for nobody, or for a row of sums.
func (d *Dictionary) Placeholders() (names []string) {
	for _, name := range d.texts {
		isGivenName := name == "Nan" || name == "Nat" || name == "Na" || name == "Nil"
		if len(name) <= len("not applicable") && !isGivenName &&
			(slices.Contains(placeholders, strings.ToLower(name)) || IsFormulaError(name)) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

var (
	placeholders = append([]string{
		"-", "--", "---", "–", "—", "?", "??", "???", "n.a.", "nil", "unknown", "unk", "unidentified", "nobody",
		"no one",
		"alone", "missing", "not applicable", "(blank)", "(none)", "undefined", "total", "grand total",
	}, missingWords...)
	// formulaErrors are what spreadsheets save for a formula that failed, in their commonest languages.
	formulaErrors = strings.Fields(`#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #FIELD! #GETTING_DATA
		#NV #WERT! #BEZUG! #ZAHL! #VALEUR! #NOM? #NOMBRE! #N/D #¡VALOR! #¡REF! #¡DIV/0! #¿NOMBRE? #VALOR! #VALORE! #RIF! #N/B #WAARDE!
		#Н/Д #ЗНАЧ! #ССЫЛКА! #ДЕЛ/0!`)
)

// IsFormulaError reports a cell such as #N/A or #REF!.
func IsFormulaError(cell string) bool {
	return strings.HasPrefix(cell, "#") && slices.Contains(formulaErrors, cell)
}

// Sentinels returns the names that are negative numbers, if there are only a few. Instruments
// and surveys write such codes for "nobody" or "unknown".
func (d *Dictionary) Sentinels() (names []string) {
	const few = 4
	for _, name := range d.texts {
		if !strings.HasPrefix(name, "-") {
			continue
		}
		if value, err := strconv.ParseFloat(name, 64); err == nil && value < 0 {
			names = append(names, name)
		}
		if len(names) > few {
			return nil
		}
	}
	slices.Sort(names)
	return names
}
