// Package loopback gives a program a network that has only the loopback interface.
//
// Beam's Prism runner listens on all interfaces, has no option to bind fewer, and runs the jobs of
// whoever connects. In such a network it can neither be reached nor reach out.
package loopback

import "net"

// confined reports whether this process already has no other interface.
func confined() bool {
	interfaces, err := net.Interfaces()
	const loopbackIsUp = net.FlagLoopback | net.FlagUp
	up := false
	for _, i := range interfaces {
		if i.Flags&net.FlagUp != 0 && i.Flags&net.FlagLoopback == 0 {
			return false
		}
		up = up || i.Flags&loopbackIsUp == loopbackIsUp
	}
	return err == nil && up
}

// A State says what [Confine] has done.
type State int

// The states.
const (
	Unavailable State = iota // the system does not allow such a network, and nothing was run
	Inside                   // this process is in one, and should go on
	Finished                 // the program has run in one, and this process should exit with its status
)

// Confine runs the program again in such a network, with the same arguments and standard streams,
// and waits for it. There it must call Confine too. The status goes with [Finished].
func Confine() (state State, status int) {
	if confined() {
		return Inside, 0
	}
	return confine()
}
