package main

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// systemRooms returns the bounds that the system sets on more memory, in bytes. One
// that is not positive is unknown.
func systemRooms() []int64 {
	root := os.DirFS("/")
	rooms := append(cgroupLimits(root), kilobytesIn(root, "proc/meminfo", "MemTotal:"))
	for resource, usedKey := range map[int]string{unix.RLIMIT_AS: "VmSize:", unix.RLIMIT_DATA: "VmData:"} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			rooms = append(rooms, max(int64(limit.Cur)-kilobytesIn(root, "proc/self/status", usedKey), leastRoom))
		}
	}
	return rooms
}

// leastRoom is about what the runtime has reserved and not yet used when it starts.
const leastRoom = 32 << 20

// kilobytesIn returns the bytes that follow a key in a file of /proc, or 0.
func kilobytesIn(root fs.FS, file, key string) int64 {
	text, _ := fs.ReadFile(root, file) // a missing file has no key
	_, rest, _ := strings.Cut(string(text), key)
	number, _, _ := strings.Cut(rest, "kB")
	kilobytes, _ := strconv.ParseInt(strings.TrimSpace(number), 10, 53)
	return kilobytes << 10
}

// cgroupLimits returns the limits on memory of the process's control group and of
// those above it, in either version of their files.
func cgroupLimits(root fs.FS) (limits []int64) {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without it there is no group
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		mount, file := "sys/fs/cgroup", "memory.max"
		if strings.Contains(controllers, "memory") {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if controllers != "" {
			continue
		}
		for group = path.Join("/", group); ; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join(mount, group, file)) // a container hides the groups above its own
			if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
				limits = append(limits, limit)
			}
			if group == "/" {
				break
			}
		}
	}
	return limits
}
