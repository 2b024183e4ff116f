// Dist builds the release archives, the Debian packages, the wheels and their checksums.
// It needs only Go, and runs from the root of the repository.
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

func main() {
	version := flag.String("version", "0.0.0", "the version to stamp")
	out := flag.String("out", "dist", "the folder to fill")
	targets := flag.String("targets", "linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64", "the systems to build for")
	onlyWheel := flag.Bool("wheel", false, "build only this system's wheel, and print its name")
	flag.Parse()
	log.SetFlags(0)
	var err error
	if *onlyWheel {
		err = saveOwnWheel(*version, *out, runtime.GOOS+"/"+runtime.GOARCH)
	} else {
		err = release(*version, *out, strings.Fields(*targets))
	}
	if err != nil {
		log.Fatal("dist: ", err)
	}
}

// A file is a member of an archive.
type file struct {
	name string
	mode fs.FileMode
	data []byte
}

func release(version, out string, targets []string) error {
	notices, err := licences()
	if err != nil {
		return err
	}
	manual, err := readManual(notices)
	if err != nil {
		return err
	}
	packages := map[string][]byte{}
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		binary, err := build(version, system, arch)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		stem := fmt.Sprintf("theseus-%s-%s-%s", version, system, arch)
		files := under(stem, append([]file{binary}, manual...))
		if system == "windows" {
			packages[stem+".zip"], err = zipped(files)
		} else {
			packages[stem+".tar.gz"], err = tarball(files)
		}
		if err == nil && system == "linux" {
			packages[fmt.Sprintf("theseus-bench_%s_%s.deb", version, arch)], err = debian(version, arch, binary, manual)
		}
		if err == nil && wheelPlatforms[target] != "" {
			var name string
			var data []byte
			name, data, err = wheel(version, target, binary, notices)
			packages[name] = data
		}
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
	}
	return save(out, packages)
}

func build(version, system, arch string) (file, error) {
	binary := file{name: "theseus", mode: 0o755}
	if system == "windows" {
		binary.name += ".exe"
	}
	folder, err := os.MkdirTemp("", "theseus-dist-")
	if err != nil {
		return binary, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, binary.name)
	revision, _ := exec.Command("git", "describe", "--always", "--dirty", "--abbrev=12", "--exclude", "*").Output() // none outside a clone
	stamps := fmt.Sprintf("-s -w -X main.release=%s -X main.revision=%s", version, bytes.TrimSpace(revision))
	compile := exec.Command("go", "build", "-trimpath", "-ldflags", stamps, "-o", path, "./cmd/theseus")
	compile.Env, compile.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
	if err := compile.Run(); err != nil {
		return binary, err
	}
	binary.data, err = os.ReadFile(path)
	return binary, err
}

// readManual returns the README, the docs and the dependencies' licences.
func readManual(notices file) ([]file, error) {
	manual := []file{notices}
	add := func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		manual = append(manual, file{filepath.ToSlash(path), 0o644, data})
		return err
	}
	if err := filepath.WalkDir("README.md", add); err != nil {
		return nil, err
	}
	err := filepath.WalkDir("docs", add)
	return manual, err
}

func licences() (file, error) {
	notices := file{name: "THIRD-PARTY-LICENCES.txt", mode: 0o644}
	listed, err := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/theseus").Output()
	if err != nil {
		return notices, fmt.Errorf("listing the dependencies: %w", err)
	}
	for _, module := range slices.Compact(slices.Sorted(strings.Lines(string(listed)))) {
		name, folder, _ := strings.Cut(strings.TrimSpace(module), " ")
		entries, err := os.ReadDir(folder)
		if err != nil {
			return notices, err
		}
		for _, entry := range entries {
			if upper := strings.ToUpper(entry.Name()); entry.IsDir() || !strings.HasPrefix(upper, "LICEN") && upper != "COPYING" {
				continue
			}
			text, err := os.ReadFile(filepath.Join(folder, entry.Name()))
			if err != nil {
				return notices, err
			}
			notices.data = fmt.Appendf(notices.data, "==== %s: %s\n\n%s\n", name, entry.Name(), text)
		}
	}
	return notices, nil
}

func save(out string, packages map[string][]byte) error {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, name := range slices.Sorted(maps.Keys(packages)) {
		if err := os.WriteFile(filepath.Join(out, name), packages[name], 0o666); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(packages[name]), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o666)
}
