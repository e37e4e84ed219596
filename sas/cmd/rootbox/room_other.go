//go:build !linux && !darwin && !windows

package main

// systemRooms knows no bound on memory on this system.
func systemRooms() []int64 { return nil }
