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

// Placeholder returns a name that other tools write for a missing value or a row of sums.
func (d *Dictionary) Placeholder() (name string, found bool) {
	for _, name := range slices.Concat(placeholders, formulaErrors) {
		if _, found := d.codes[name]; found {
			return name, true
		}
	}
	return "", false
}

var (
	placeholders = []string{"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "Total", "TOTAL", "Grand Total"}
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
