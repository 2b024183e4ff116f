package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"path"
	"strings"
	"time"
)

// stamp is every member's time, so that the same source gives the same bytes.
var stamp = time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)

func under(folder string, files []file) []file {
	moved := make([]file, len(files))
	for i, f := range files {
		moved[i] = file{folder + "/" + f.name, f.mode, f.data}
	}
	return moved
}

func zipped(files []file) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, f := range files {
		header := &zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: stamp}
		header.SetMode(f.mode)
		w, err := archive.CreateHeader(header)
		if err == nil {
			_, err = w.Write(f.data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}

// tarball lists each folder before its files, as dpkg requires.
func tarball(files []file) ([]byte, error) {
	var out bytes.Buffer
	compressor := gzip.NewWriter(&out)
	archive, listed := tar.NewWriter(compressor), map[string]bool{}
	var errs []error
	for _, f := range files {
		folder := ""
		for part := range strings.SplitSeq(path.Dir(f.name), "/") {
			if folder += part + "/"; !listed[folder] {
				listed[folder] = true
				errs = append(errs, archive.WriteHeader(&tar.Header{Typeflag: tar.TypeDir, Name: folder, Mode: 0o755, ModTime: stamp}))
			}
		}
		errs = append(errs, archive.WriteHeader(&tar.Header{Name: f.name, Mode: int64(f.mode), Size: int64(len(f.data)), ModTime: stamp}))
		_, err := archive.Write(f.data)
		errs = append(errs, err)
	}
	err := errors.Join(append(errs, archive.Close(), compressor.Close())...)
	return out.Bytes(), err
}

const control = `Package: theseus-bench
Version: %s
Architecture: %s
Maintainer: The Theseus project
Installed-Size: %d
Section: science
Priority: optional
Conflicts: theseus
Description: workbench for dynamic community detection
 Plants evolving communities or loads a temporal network, runs detectors,
 scores them and draws the result, from short Starlark scripts.
`

// debian returns a .deb: an ar archive of a version, the control file and the
// data. Debian has an unrelated package "theseus", with a program of that name.
func debian(version, arch string, binary file, manual []file) ([]byte, error) {
	description, err := tarball([]file{{"control", 0o644, fmt.Appendf(nil, control, version, arch, len(binary.data)/1024)}})
	if err != nil {
		return nil, err
	}
	data, err := tarball(append(under("usr/bin", []file{binary}), under("usr/share/doc/theseus-bench", manual)...))
	if err != nil {
		return nil, err
	}
	out := []byte("!<arch>\n")
	for _, f := range []file{{"debian-binary", 0o644, []byte("2.0\n")}, {"control.tar.gz", 0o644, description}, {"data.tar.gz", 0o644, data}} {
		out = fmt.Appendf(out, "%-16s%-12d0     0     100%-5o%-10d`\n%s", f.name, stamp.Unix(), uint32(f.mode), len(f.data), f.data)
		if len(f.data)%2 == 1 {
			out = append(out, '\n')
		}
	}
	return out, nil
}
