package loopback

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"

	"golang.org/x/sys/unix"
)

const (
	// marker is set in the environment of the process in the new network namespace.
	marker = "ROOTBOX_NEW_NETWORK"
	// noLoopback is its exit status if it may not bring up its interface.
	noLoopback = 125
)

func confine() (State, int) {
	if os.Getenv(marker) != "" {
		if raiseLoopback() != nil || !confined() {
			os.Exit(noLoopback)
		}
		return Inside, 0
	}
	// A privileged user needs no namespace of users, in which it would lose access to others' files.
	for _, attributes := range []*syscall.SysProcAttr{{Cloneflags: unix.CLONE_NEWNET}, {
		Cloneflags:  unix.CLONE_NEWNET | unix.CLONE_NEWUSER,
		UidMappings: []syscall.SysProcIDMap{{ContainerID: os.Geteuid(), HostID: os.Geteuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{ContainerID: os.Getegid(), HostID: os.Getegid(), Size: 1}},
		AmbientCaps: []uintptr{unix.CAP_NET_ADMIN},
	}} {
		status, err := runAgain(attributes)
		if err == nil && status != noLoopback {
			return Finished, status
		}
	}
	return Unavailable, 0
}

// runAgain returns the exit status of the program, or an error if it could not start.
func runAgain(attributes *syscall.SysProcAttr) (int, error) {
	self, err := os.Executable()
	if err != nil {
		return 0, err
	}
	runtime.LockOSThread() // the child ends with the thread that starts it
	defer runtime.UnlockOSThread()
	attributes.Pdeathsig = syscall.SIGKILL
	child := exec.Command(self, os.Args[1:]...)
	child.Env, child.SysProcAttr = append(os.Environ(), marker+"=1"), attributes
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := child.Start(); err != nil {
		return 0, err
	}
	// If it fails or is killed, the status says so.
	_ = child.Wait()
	if status := child.ProcessState.Sys().(syscall.WaitStatus); status.Signaled() {
		return 128 + int(status.Signal()), nil
	}
	return child.ProcessState.ExitCode(), nil
}

func raiseLoopback() error {
	socket, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM, 0)
	if err != nil {
		return err
	}
	defer func() { _ = unix.Close(socket) }()
	request, err := unix.NewIfreq("lo")
	if err != nil {
		return err
	}
	request.SetUint16(unix.IFF_UP | unix.IFF_LOOPBACK)
	return unix.IoctlIfreq(socket, unix.SIOCSIFFLAGS, request)
}
