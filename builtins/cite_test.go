package builtins

import (
	"regexp"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/builtins/cite"
)

func TestEveryWorkBehindADetectorOrABenchmarkHasAnEntry(t *testing.T) {
	year := regexp.MustCompile(`\(\d{4}\)`)
	for _, b := range Registry().Builtins() {
		if !strings.HasPrefix(b.Name, "detect.") && !strings.HasPrefix(b.Name, "generate.") {
			continue
		}
		if known := cite.In(b.Source); len(known) != len(year.FindAllString(b.Source, -1)) {
			t.Errorf("%s cites %q, of which works.bib has %q", b.Name, b.Source, known)
		}
	}
}
