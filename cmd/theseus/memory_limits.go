package main

import (
	"io/fs"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A memoryLimit is a number of bytes, and what sets it. This file reads those of
// Linux from root, the whole file system. Other systems lack the files, and so have none.
type memoryLimit struct {
	bytes  int64
	source string
}

var noMemoryLimit = memoryLimit{bytes: math.MaxInt64}

func (l memoryLimit) orLower(other memoryLimit) memoryLimit {
	if other.bytes < l.bytes {
		return other
	}
	return l
}

// physicalLimit is the least of the machine's memory and the limits of the process's control groups.
func physicalLimit(root fs.FS) memoryLimit {
	limit := noMemoryLimit
	if kilobytes, found := numberAfter(root, "proc/meminfo", "MemTotal:"); found {
		limit = memoryLimit{kilobytes << 10, "the machine's memory"}
	}
	for _, file := range cgroupLimitFiles(root) {
		if bytes, found := numberAfter(root, file, ""); found {
			limit = limit.orLower(memoryLimit{bytes, "the control group's limit, such as a job's --mem,"})
		}
	}
	return limit
}

// cgroupLimitFiles lists the files of the process's group and of all its ancestors,
// in versions 1 and 2. Slurm limits the job's group, and runs a task some levels below it.
func cgroupLimitFiles(root fs.FS) []string {
	files := []string{"sys/fs/cgroup/memory.max"} // a container's own, even if /proc does not tell
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3) // ID:CONTROLLERS:PATH
		if len(fields) < 3 {
			continue
		}
		fileSystem, name := "cgroup2", "memory.max"
		if hasMemoryController(fields[1]) {
			fileSystem, name = "cgroup", "memory.limit_in_bytes"
		} else if fields[1] != "" {
			continue
		}
		for _, folder := range cgroupFolders(root, fileSystem, fields[2]) {
			files = append(files, path.Join(".", folder, name))
		}
	}
	return files
}

// cgroupFolders returns where a group and its visible ancestors are mounted.
func cgroupFolders(root fs.FS, fileSystem, group string) []string {
	var folders []string
	mounts, _ := fs.ReadFile(root, "proc/self/mountinfo")
	for line := range strings.Lines(string(mounts)) {
		// See proc(5): ID PARENT DEVICE ROOT MOUNT-POINT ... - TYPE SOURCE OPTIONS
		before, after, _ := strings.Cut(line, " - ")
		place, kind := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || len(kind) < 3 || kind[0] != fileSystem {
			continue
		}
		// A container mounts only its own part of the hierarchy.
		below, visible := strings.CutPrefix(group+"/", strings.TrimSuffix(place[3], "/")+"/")
		if !visible || fileSystem == "cgroup" && !hasMemoryController(kind[2]) {
			continue
		}
		for below = path.Clean("/" + below); below != "/"; below = path.Dir(below) {
			folders = append(folders, place[4]+below)
		}
		folders = append(folders, place[4])
	}
	return folders
}

func hasMemoryController(list string) bool {
	return slices.Contains(strings.Split(list, ","), "memory")
}

// A ulimit caps the address space that is mapped, whether or not it is used.
type ulimit struct {
	memoryLimit
	statusField string // the line of /proc/self/status that counts against it
}

// ulimits returns those that are set.
func ulimits(root fs.FS) []ulimit {
	var set []ulimit
	if bytes, found := numberAfter(root, "proc/self/limits", "Max address space"); found {
		set = append(set, ulimit{memoryLimit{bytes, "ulimit -v, less what the program reserves at its start,"}, "VmSize:"})
	}
	if bytes, found := numberAfter(root, "proc/self/limits", "Max data size"); found {
		set = append(set, ulimit{memoryLimit{bytes, "ulimit -d"}, "VmData:"})
	}
	return set
}

// unmapped is what the process may still map.
func (u ulimit) unmapped(root fs.FS) int64 {
	kilobytes, _ := numberAfter(root, "proc/self/status", u.statusField)
	return u.bytes - kilobytes<<10
}

var leadingNumber = regexp.MustCompile(`^\s*(\d+)`)

// numberAfter reads the number that follows a label in a file. "max" and "unlimited" are not found.
func numberAfter(root fs.FS, file, label string) (number int64, found bool) {
	text, _ := fs.ReadFile(root, file)
	_, rest, _ := strings.Cut(string(text), label)
	digits := leadingNumber.FindStringSubmatch(rest)
	if digits == nil {
		return 0, false
	}
	number, err := strconv.ParseInt(digits[1], 10, 64)
	return number, err == nil
}
