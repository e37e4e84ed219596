package main

import "golang.org/x/sys/unix"

// systemRooms returns the memory of the machine in bytes, or 0 if it is unknown.
func systemRooms() []int64 {
	bytes, _ := unix.SysctlUint64("hw.memsize") // 0 on an error
	return []int64{int64(bytes)}
}
