package slurm

import (
	"slices"
	"testing"
)

func TestParseOptions(t *testing.T) {
	for text, want := range map[string][]string{
		"--time=1-00:00":             {"--time=1-00:00"},
		"--partition short":          {"--partition=short"},
		" -p short  -c4 --exclusive": {"-pshort", "-c4", "--exclusive"},
		"--comment=it's a b --mem 1": {"--comment=it's a b", "--mem=1"},
		"--nice=-5":                  {"--nice=-5"},
		"short":                      nil,
		"":                           nil,
		"--time=5 --wrap=ls":         nil,
		"-a1-3":                      nil,
	} {
		if got, err := ParseOptions([]string{text}); !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}
