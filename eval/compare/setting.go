package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/eval/table"
)

// OfSetting keeps one setting for each method of a table like Run's, so that default and
// tuned runs are never averaged together. If none is asked for, it takes the tuned rows.
// It also names the setting, unless there was no choice. note may be nil.
func OfSetting(t *table.Table, asked string, note func(string)) (kept *table.Table, chosen string, err error) {
	if asked == "" && !slices.Contains(t.Columns(), "setting") {
		return t, "", nil
	}
	settings, settingErr := columnTexts(t, "setting")
	methods, methodErr := columnTexts(t, "method")
	if err := cmp.Or(settingErr, methodErr); err != nil {
		return nil, "", err
	}
	known := distinctTexts(settings)
	if asked == "" && len(known) <= 1 {
		return t, "", nil
	}
	wanted := cmp.Or(asked, "tuned")
	if !slices.Contains(known, wanted) {
		return nil, "", fmt.Errorf("no row has the setting %q; give setting= one of %s", wanted, firstFew(known))
	}
	hasWanted := map[string]bool{}
	for row, method := range methods {
		hasWanted[method] = hasWanted[method] || settings[row] == wanted
	}
	var rows []int
	var untuned []string
	for row, method := range methods {
		if settings[row] == wanted {
			rows = append(rows, row)
		} else if !hasWanted[method] && cmp.Or(settings[row], "default") == "default" {
			rows = append(rows, row)
			untuned = append(untuned, method)
		}
	}
	if asked == "" {
		notef(note, `the tuned rows are used; setting="default" uses the others`)
	}
	if len(untuned) > 0 {
		notef(note, "the default rows stand in where there are no %s ones: %s", wanted, firstFew(distinctTexts(untuned)))
	}
	if len(known) > 1 {
		chosen = wanted
	}
	return t.Pick(rows), chosen, nil
}

func columnTexts(t *table.Table, column string) ([]string, error) {
	cells, err := t.Column(column)
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = table.Text(cell)
	}
	return texts, err
}

// distinctTexts returns each text once, in order of first appearance.
func distinctTexts(texts []string) []string {
	var distinct []string
	seen := map[string]bool{}
	for _, text := range texts {
		if !seen[text] {
			seen[text] = true
			distinct = append(distinct, text)
		}
	}
	return distinct
}

// firstFew lists names for a message, and counts those that would make it long.
func firstFew(names []string) string {
	const shown = 5
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}
