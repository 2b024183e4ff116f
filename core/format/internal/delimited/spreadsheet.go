package delimited

import (
	"bytes"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
)

// startsWithErrorCell reports a row whose first cell is a failed formula, which only looks like a comment.
func startsWithErrorCell(line []byte, separator byte) bool {
	const longest = 32
	line = line[:min(len(line), longest)]
	end := bytes.IndexAny(line, string(separator)+"\t\r\n")
	if end < 0 {
		end = len(line)
	}
	return cells.IsFormulaError(strings.TrimSpace(string(line[:end])))
}

// endsInList reports a header whose last name stands for all further cells, as JODIE's
// comma_separated_list_of_features does.
func endsInList(header []string) bool {
	if len(header) < 3 {
		return false
	}
	last := strings.ToLower(header[len(header)-1])
	return strings.Contains(last, "list_of") || strings.HasSuffix(last, "features") || last == "feats"
}
