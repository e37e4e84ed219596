package main

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// adviseHugePages asks for huge pages under a slice of the heap, and so many bytes beyond.
// It is only advice, which a kernel may refuse, and it changes no contents.
func adviseHugePages(slab []byte, beyond uintptr) {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, uintptr(unsafe.Pointer(&slab[0])), uintptr(len(slab))+beyond, unix.MADV_HUGEPAGE)
}
