package format

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/internal/records"
)

// A summary is what the note says of a reading.
type summary struct {
	records.Notes
	layout   string
	saved    []string
	records  int
	directed bool
}

func (r *reader) report(steps int) {
	how := append(slices.Clone(r.saved), r.layout)
	if last := len(r.paths) - 1; last > 0 {
		first, final := filepath.Base(r.paths[0]), filepath.Base(r.paths[last])
		how = slices.Insert(how, 0, fmt.Sprintf("%d files from %s to %s", last+1, first, final))
	}
	r.Tell(records.Options{Note: r.Note, Account: r.Account}, r.name+": "+strings.Join(how, ", ")+"; ", steps)
}
