package bind

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
)

// RowsOfSetting keeps one setting for each method, so that default and tuned runs
// are never averaged together.
func RowsOfSetting(c *lang.Call, t *table.Table, asked string) (*table.Table, error) {
	if asked == "" && !slices.Contains(t.Columns(), "setting") {
		return t, nil
	}
	settings, settingErr := ColumnTexts(t, "setting")
	methods, methodErr := ColumnTexts(t, "method")
	if err := cmp.Or(settingErr, methodErr); err != nil {
		return nil, err
	}
	known := DistinctTexts(settings)
	if asked == "" && len(known) <= 1 {
		return t, nil
	}
	wanted := cmp.Or(asked, "tuned")
	if !slices.Contains(known, wanted) {
		return nil, fmt.Errorf("no row has the setting %q; give setting= one of %s", wanted, FirstFew(known))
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
		c.Note(`the tuned rows are used; setting="default" uses the others`)
	}
	if len(untuned) > 0 {
		c.Note("the default rows stand in where there are no %s ones: %s", wanted, FirstFew(DistinctTexts(untuned)))
	}
	return t.Pick(rows), nil
}

func ColumnTexts(t *table.Table, column string) ([]string, error) {
	cells, err := t.Column(column)
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = table.Text(cell)
	}
	return texts, err
}

// DistinctTexts returns each text once, in order of first appearance.
func DistinctTexts(texts []string) []string {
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

// FirstFew lists names for a message, and counts those that would make it long.
func FirstFew(names []string) string {
	const shown = 5
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}
