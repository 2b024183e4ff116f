package main

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"time"
)

// stopWhenOrphaned keeps a kernel from outliving a Jupyter that was killed. Jupyter need not be
// the parent: a wrapper script, or our own supervisor under a ulimit, may stand between.
func stopWhenOrphaned(jupyterID string, stop func()) {
	// Where Jupyter is out of sight, as from a container, the parent stands for it.
	watched := strconv.Itoa(os.Getppid())
	if descendsFrom(jupyterID) {
		watched = jupyterID
	}
	for descendsFrom(watched) {
		time.Sleep(time.Second)
	}
	stop()
}

var parentLine = regexp.MustCompile(`(?m)^PPid:\s*(\d+)`)

// descendsFrom reports whether a process is an ancestor of this one. Without /proc it knows only the parent.
func descendsFrom(id string) bool {
	ancestors := []string{strconv.Itoa(os.Getppid())}
	for !slices.Contains(ancestors, id) {
		status, _ := os.ReadFile("/proc/" + ancestors[len(ancestors)-1] + "/status")
		parent := parentLine.FindSubmatch(status)
		if parent == nil || slices.Contains(ancestors, string(parent[1])) {
			return false
		}
		ancestors = append(ancestors, string(parent[1]))
	}
	return true
}
