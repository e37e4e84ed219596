package main

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// memoryStatus is Windows' MEMORYSTATUSEX.
type memoryStatus struct {
	length, _     uint32
	totalPhysical uint64
	_             [6]uint64
}

// systemRooms returns the memory of the machine in bytes, or 0 if it is unknown.
func systemRooms() []int64 {
	status := memoryStatus{length: uint32(unsafe.Sizeof(memoryStatus{}))}
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if query.Find() == nil {
		_, _, _ = query.Call(uintptr(unsafe.Pointer(&status))) // a failure leaves the 0
	}
	return []int64{int64(status.totalPhysical)}
}
