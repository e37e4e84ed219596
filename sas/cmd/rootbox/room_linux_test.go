package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
)

func TestCgroupLimits(t *testing.T) {
	root := fstest.MapFS{}
	for name, text := range map[string]string{
		"proc/self/cgroup":                           "4:cpu:/a\n3:memory:/hidden/job\n0::/a/b\n",
		"sys/fs/cgroup/memory/memory.limit_in_bytes": "300\n",
		"sys/fs/cgroup/a/b/memory.max":               "max\n",
		"sys/fs/cgroup/a/memory.max":                 "200\n",
		"proc/meminfo":                               "MemTotal:   16 kB\nMemFree: 1 kB\n",
	} {
		root[name] = &fstest.MapFile{Data: []byte(text)}
	}
	if diff := cmp.Diff([]int64{300, 200}, cgroupLimits(root)); diff != "" {
		t.Error(diff)
	}
	if got := kilobytesIn(root, "proc/meminfo", "MemTotal:"); got != 16<<10 {
		t.Errorf("the machine has %d bytes", got)
	}
}

// TestLackOfMemoryIsOneLine runs this test's binary as the command, under a limit on
// its data that no flag tells it of.
func TestLackOfMemoryIsOneLine(t *testing.T) {
	const asCommand = "ROOTBOX_TEST_AS_COMMAND"
	if os.Getenv(asCommand) != "" {
		os.Args = []string{"rootbox", "solve", "-"}
		main()
	}
	if testing.Short() {
		t.Skip("the race detector and the emulators need more room")
	}
	child := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -d 250000 && exec "$0" -test.run=LackOfMemory`, os.Args[0])
	var stderr bytes.Buffer
	child.Env, child.Stdin, child.Stderr = append(os.Environ(), asCommand+"=1"), strings.NewReader(strings.Repeat("x>0\n", 2_000_000)), &stderr
	exit, ok := errors.AsType[*exec.ExitError](child.Run())
	if !ok || exit.ExitCode() != exitUndecided || strings.Count(stderr.String(), "\n") != 1 || !strings.Contains(stderr.String(), "memory") {
		t.Errorf("got %v and %.300q", exit, stderr.String())
	}
}
