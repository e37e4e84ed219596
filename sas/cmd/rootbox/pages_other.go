//go:build !linux

package main

// adviseHugePages does nothing on this system.
func adviseHugePages([]byte, uintptr) {}
