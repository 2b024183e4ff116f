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
		"--quiet -Q --qui -t5":       {"-t5"},
		"-HQv -pQ":                   {"-H", "-v", "-pQ"},
		"-M far --wait-all-nodes=1":  {"-Mfar", "--wait-all-nodes=1"},
		"-HW":                        nil,
		"--out=log":                  nil,
		"--job x":                    nil,
		"--test":                     nil,
		"--version":                  nil,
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

func TestRequestedClusters(t *testing.T) {
	for _, test := range []struct{ options, sbatchVariable, slurmVariable, want string }{
		{"--cluster-constraint=fast", "", "", ""},
		{"-t5", "a", "", "a"},
		{"-t5", "", "b", "b"},
		{"-t5", "a", "b", "a,b"},
		{"--cluster c", "a", "b", "c"},
		{"--clusters=c -HM d,e", "", "", "d,e"},
	} {
		t.Setenv("SBATCH_CLUSTERS", test.sbatchVariable)
		t.Setenv("SLURM_CLUSTERS", test.slurmVariable)
		options, err := ParseOptions([]string{test.options})
		if got := RequestedClusters(options); got != test.want || err != nil {
			t.Errorf("%+v: got %q, %v", test, got, err)
		}
	}
}
