package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
	"testing/fstest"
)

func TestPhysicalLimit(t *testing.T) {
	const (
		version1 = "36 32 0:33 / /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory\n"
		version2 = "42 32 0:39 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw\n"
		docker   = "36 32 0:33 /docker/a /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n"
		machine  = 8 << 10
	)
	for name, test := range map[string]struct {
		groups, mounts string
		limits         map[string]string
		want           int64
	}{
		"no groups": {"", "", nil, machine},
		"version 2, an ancestor": {"0::/slurm/job_7/step/task_0\n", version2, map[string]string{
			"slurm/job_7/step/task_0/memory.max": "max\n", "slurm/job_7/step/memory.max": "3000\n",
			"slurm/job_7/memory.max": "2000\n", "slurm/job_8/memory.max": "1000\n",
		}, 2000},
		"version 1, an ancestor": {"5:cpu:/other\n4:memory:/slurm/job_7/step\n0::/\n", version1 + version2, map[string]string{
			"memory/slurm/job_7/step/memory.limit_in_bytes": "9223372036854771712\n",
			"memory/slurm/job_7/memory.limit_in_bytes":      "2000\n", "memory/other/memory.limit_in_bytes": "1000\n",
		}, 2000},
		"version 1, in a container": {"4:memory:/docker/a/job\n", docker, map[string]string{"memory/job/memory.limit_in_bytes": "2000\n"}, 2000},
		"version 2, in a container": {"0::/\n", version2, map[string]string{"memory.max": "2000\n"}, 2000},
		"above the machine's":       {"0::/job\n", version2, map[string]string{"job/memory.max": "9000\n"}, machine},
	} {
		root := fstest.MapFS{
			"proc/meminfo":        {Data: []byte("MemTotal:   8 kB\nMemFree:   1 kB\n")},
			"proc/self/cgroup":    {Data: []byte(test.groups)},
			"proc/self/mountinfo": {Data: []byte(test.mounts)},
		}
		for file, text := range test.limits {
			root["sys/fs/cgroup/"+file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := physicalLimit(root); got.bytes != test.want {
			t.Errorf("%s: got %v, want %d", name, got, test.want)
		}
	}
}

func hasRaceDetector() bool {
	build, _ := debug.ReadBuildInfo()
	return slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

func TestOutOfMemoryUnderUlimit(t *testing.T) {
	if testing.Short() {
		t.Skip("fills the memory")
	}
	if runtime.GOOS != "linux" || hasRaceDetector() {
		t.Skip("needs Linux, and the race detector maps more than any ulimit allows")
	}
	if len(ulimits(os.DirFS("/"))) > 0 {
		t.Skip("a ulimit is set already")
	}
	folder := t.TempDir()
	saveFile(t, folder, "small.star", "print(len([str(i) for i in range(100000)]))")
	saveFile(t, folder, "hoard.star", "kept = []\nwhile True:\n    kept.append('x' * 1000000)")
	saveFile(t, folder, "double.star", "kept = [1]\nwhile True:\n    kept = kept + kept")
	saveFile(t, folder, "wait.star", "fail(1) if param('fail', False) else print('started')\nwhile True:\n    pass")
	// Starlark gets its 4 GiB under the first limit, and not under the second.
	for _, limit := range []string{"-v 6291456", "-v 2000000", "-d 500000"} {
		run := func(script string) *process {
			return launch(t, folder, "sh", "-c", "ulimit "+limit+" && exec theseus run "+script)
		}
		wantSame(t, limit, run("small.star").ends(0), "100000\n")
		run("hoard.star").ends(1, "out of memory: .*ulimit "+limit[:2])
		run("double.star").ends(1, "out of memory: .*ulimit "+limit[:2])
		run("wait.star fail=true").ends(1, "wait.star:1")
		waiting := run("wait.star")
		waitUntil(t, "the script runs", func() bool { return waiting.stdout.String() != "" })
		_ = waiting.Process.Signal(os.Interrupt)
		waiting.ends(130, "interrupted")
	}
}
