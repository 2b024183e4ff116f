package main

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/builtins"
	"github.com/theseus-bench/theseus/cmd/internal/python"
)

// wheelPlatforms are pip's names for each target. A binary without cgo runs with either C library of Linux.
var wheelPlatforms = map[string]string{
	"linux/amd64":   "manylinux_2_17_x86_64.manylinux2014_x86_64.musllinux_1_1_x86_64",
	"linux/arm64":   "manylinux_2_17_aarch64.manylinux2014_aarch64.musllinux_1_1_aarch64",
	"darwin/amd64":  "macosx_12_0_x86_64",
	"darwin/arm64":  "macosx_12_0_arm64",
	"windows/amd64": "win_amd64",
	"windows/arm64": "win_arm64",
}

const wheelMetadata = `Metadata-Version: 2.1
Name: theseus-bench
Version: %s
Summary: A workbench for dynamic community detection
Requires-Python: >=3.9
Description-Content-Type: text/markdown

%s`

var (
	releaseNumber = regexp.MustCompile(`^v?(\d+(?:\.\d+)*)(?:[-.]?((?:a|b|rc)\d+)$)?`)
	word          = regexp.MustCompile(`[0-9a-z]+`)
)

// pythonVersion spells a version as pip wants it: 1.0-rc1 is 1.0rc1, and 1.0-nightly is 1.0+nightly.
func pythonVersion(version string) string {
	number, rest := "0", version
	if parts := releaseNumber.FindStringSubmatch(version); parts != nil {
		number, rest = parts[1]+parts[2], version[len(parts[0]):]
	}
	return strings.TrimSuffix(number+"+"+strings.Join(word.FindAllString(strings.ToLower(rest), -1), "."), "+")
}

// readPackage returns the Python package, with the worker of detect.python and the type stubs.
func readPackage() ([]file, error) {
	paths, _ := filepath.Glob("cmd/python/theseus_bench/*.py") // the pattern is valid
	files := []file{{"py.typed", 0o644, nil}}
	for _, path := range append(paths, "algorithms/external/worker.py", "algorithms/external/shapes.py") {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		files = append(files, file{filepath.Base(path), 0o644, data})
	}
	stubs := python.Stubs(builtins.Registry())
	for _, name := range slices.Sorted(maps.Keys(stubs)) {
		files = append(files, file{name, 0o644, []byte(stubs[name])})
	}
	return under("theseus_bench", files), nil
}

// wheel returns a wheel and its name. The binary is among its scripts, which pip puts on the path.
func wheel(version, target string, binary, licences file) (name string, data []byte, err error) {
	platform, known := wheelPlatforms[target]
	if !known {
		return "", nil, fmt.Errorf("there is no wheel for %s; cmd/internal/dist/wheel.go lists pip's names for the systems", target)
	}
	files, err := readPackage()
	if err != nil {
		return "", nil, err
	}
	guide, err := os.ReadFile("docs/python.md")
	if err != nil {
		return "", nil, err
	}
	version = pythonVersion(version)
	stem := "theseus_bench-" + version
	about := []byte("Wheel-Version: 1.0\nGenerator: theseus\nRoot-Is-Purelib: false\n")
	for tag := range strings.SplitSeq(platform, ".") {
		about = fmt.Appendf(about, "Tag: py3-none-%s\n", tag)
	}
	files = slices.Concat(files, under(stem+".data/scripts", []file{binary}), under(stem+".dist-info",
		[]file{{"METADATA", 0o644, fmt.Appendf(nil, wheelMetadata, version, guide)}, {"WHEEL", 0o644, about}, licences}))
	record := file{name: stem + ".dist-info/RECORD", mode: 0o644}
	for _, f := range files {
		sum := sha256.Sum256(f.data)
		record.data = fmt.Appendf(record.data, "%s,sha256=%s,%d\n", f.name, base64.RawURLEncoding.EncodeToString(sum[:]), len(f.data))
	}
	record.data = append(record.data, record.name+",,\n"...)
	data, err = zipped(append(files, record))
	return stem + "-py3-none-" + platform + ".whl", data, err
}

// saveOwnWheel builds this system's wheel alone, for pip.
func saveOwnWheel(version, out, target string) error {
	notices, err := licences()
	if err != nil {
		return err
	}
	system, arch, _ := strings.Cut(target, "/")
	binary, err := build(version, system, arch)
	if err != nil {
		return err
	}
	name, data, err := wheel(version, target, binary, notices)
	if err != nil {
		return err
	}
	fmt.Println(name)
	return os.WriteFile(filepath.Join(out, name), data, 0o666)
}
