package builtins

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/compare"
)

// suiteDigests pins every benchmark. Never edit one: a new version takes a new name.
var suiteDigests = map[string]string{
	"cazabet_sharp":      "1494adf5b10289d1",
	"cazabet_blurred":    "bee817c71705a0b8",
	"cazabet_redrawn":    "08a8f775d2f263b0",
	"cazabet_sampled":    "f03424cbb5ef0438",
	"granell_grow":       "3ccd60bc904aecaa",
	"granell_mixed":      "5c8cd97ba22c090a",
	"paoletti_sudden":    "44e7727fee99ad1f",
	"paoletti_gradual":   "be58c3fef831a25d",
	"greene_merge_split": "d5f5e00ae02391ed",
	"dsbm_sharp":         "9fb71fb3862850b3",
	"dsbm_limit":         "b4d4a2b90e3b1acd",
	"bazzi":              "36caee5637b246b9",
	"rdyn":               "9cfd204372b73b54",
	"mosaic":             "7602f2ff2f017e8d",
	"mosaic_sparse":      "3d15ea8538283647",
	"greene_overlap":     "914629258d8a6c37",
	"sengupta":           "fc2f24a1c1b4b50d",
	"null_frozen":        "4d5d05bf30438497",
	"null_redrawn":       "6188837254612770",
	"null_uneven":        "08c1572932e0a55a",
	"small_cazabet":      "f62e0dd32dec9bf7",
	"small_granell":      "a78f4eca38db1a5f",
	"small_dsbm":         "779f1b691c16b96c",
	"small_sampled":      "2bd2d2fba2c72f51",
	"small_overlap":      "0fe4cfe0fc1c9fd4",
	"small_null":         "e2141aaf2bda7f76",
	"meetings":           "478ee089554c2ad4",
	"bursts":             "92d1679df514ee40",
	"ties":               "3fe3bd9db35a8433",
	"recurring":          "c699400a142f6ccf",
	"dense_weighted":     "84a139420db147a8",
	"null_meetings":      "03b952c7299d989b",
	"null_mixed":         "1b5b6de6755912aa",
	"large":              "eaf7e06066432768",
}

func TestSuitesChangeOnlyWithTheirVersion(t *testing.T) {
	var all []compare.Benchmark
	for name, size := range map[string]int{"standard": 20, "standard-2": 28, "quick": 6} {
		if all = append(all, compare.Suite(name)...); len(compare.Suite(name)) != size {
			t.Errorf("%s has %d benchmarks, want %d", name, len(compare.Suite(name)), size)
		}
	}
	for _, b := range all {
		g, truth, err := b.Make(t.Context(), 1)
		if err != nil {
			t.Fatalf("%s: %v", b.Name, err)
		}
		hash := sha256.New()
		bind.NewGraph(g).Fingerprint(hash)
		bind.NewCommunities(truth).Fingerprint(hash)
		got := fmt.Sprintf("%.8x", hash.Sum(nil))
		if got != suiteDigests[b.Name] {
			t.Errorf("%s has the digest %s, not %q", b.Name, got, suiteDigests[b.Name])
		}
	}
}

func TestSuitesInScripts(t *testing.T) {
	runScript(t, "suites", []byte(`
standard = suites.standard()
assert.eq(list(standard), list(suites.catalog()["name"]))
assert.eq(list(suites.quick()), list(suites.catalog("quick")["name"]))

graph, _ = generate.dsbm(128, 24, 2, epsilon = 0.6, seed = 7)
assert.eq(standard["dsbm_limit"](7)[0], graph)
assert.ne(standard["dsbm_limit"](seed = 8)[0], graph)

second = suites.standard(version = 2)
assert.eq(list(second), list(suites.catalog("standard-2")["name"]))
assert.eq(list(second)[:20], list(standard))
assert.eq(set(suites.catalog("standard-2")["version"]), set([2]))
assert.fails(lambda: suites.standard(version = 3), "version")

standard.pop("bazzi")
assert.contains(suites.standard(), "bazzi")
`))
}
