//go:build !linux

package loopback

func confine() (State, int) { return Unavailable, 0 }
