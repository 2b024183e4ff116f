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

func (c *collection) report(steps int) {
	how := append(slices.Clone(c.saved), c.layout)
	if last := len(c.paths) - 1; last > 0 {
		first, final := filepath.Base(c.paths[0]), filepath.Base(c.paths[last])
		how = slices.Insert(how, 0, fmt.Sprintf("%d files from %s to %s", last+1, first, final))
	}
	c.Tell(records.Options{Note: c.Note, Account: c.Account}, c.name+": "+strings.Join(how, ", ")+"; ", steps)
}
