package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"

	"github.com/rootbox/rootbox/sas/cluster/internal/loopback"
)

// The test binary plays the command, or a Prism server, if role is set in its environment.
const role = "ROOTBOX_TEST_ROLE"

// confined tells that the tests have a network with only loopback, and so may start Prism.
var confined bool

func TestMain(m *testing.M) {
	if os.Getenv(role) == "command" {
		main()
	}
	state, status := loopback.Confine()
	confined = state == loopback.Inside
	switch {
	case state == loopback.Finished:
		os.Exit(status)
	case os.Getenv(role) == "server" && confined:
		servePrism()
	default:
		os.Exit(m.Run())
	}
}

// servePrism serves on the port in the first argument, until the standard input ends.
func servePrism() {
	port, err := strconv.Atoi(os.Args[1])
	if err == nil {
		_, err = prism.CreateJobServer(context.Background(), prism.Options{Port: port})
	}
	if err == nil {
		_, err = io.Copy(io.Discard, os.Stdin)
	}
	if err != nil {
		panic(err)
	}
}

func playing(t *testing.T, part string, args ...string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	process := exec.Command(self, args...)
	process.Env = append(os.Environ(), role+"="+part, "TMPDIR="+t.TempDir())
	return process
}

// want runs the command in a folder of systems. It must exit with the status, and print the texts in order.
func want(t *testing.T, args string, status int, texts ...string) (folder string) {
	t.Helper()
	command := playing(t, "command", strings.Fields(args)...)
	command.Dir, command.Stdin = t.TempDir(), strings.NewReader("x^2 = 4, x < 0")
	for name, text := range map[string]string{
		"golden": "x^2 + y^2 = 3, x*y = 1, x > 0", "waves": "sin(x^3) = 0, x in [1, 7]", "circle": "x^2 + y^2 = 1", "sine": "sin(x) = 0", "bad": "x^2 = ",
	} {
		if err := os.WriteFile(filepath.Join(command.Dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	output, _ := command.CombinedOutput()
	rest, found := output, true
	for i := 0; found && i < len(texts); i++ {
		_, rest, found = bytes.Cut(rest, []byte(texts[i]))
	}
	if got := command.ProcessState.ExitCode(); got != status || !found {
		t.Errorf("%s: want status %d and %q, got status %d and:\n%s", args, status, texts, got, output)
	}
	return command.Dir
}

func TestTheDefaultRunnerNeedsNoSetup(t *testing.T) {
	want(t, "-shard_work 1e-5 waves golden -", exitAnswered,
		"== waves", "109 real solutions and no other: proven", "== golden", "x = 1.618033988749894", "Bezout number, 4", "== -", "x = -2")
}

func TestFailuresHaveTheStatusesOfRootbox(t *testing.T) {
	want(t, "-runner direct golden sine", exitUndecided, "proven", "sine: method subdivision needs bounds on x")
	want(t, "-runner direct -each circle sine", exitInfinite, "circle: ")
	want(t, "-runner direct -rounds 99 golden", exitBadInput, "from 0 to 64")
	want(t, "-runner direct bad", exitBadInput, "bad")
	want(t, "-runner direct missing", exitBadInput, "missing")
	want(t, "-runner nonesuch -output out golden", exitBadInput, "nonesuch")
	want(t, "-runner direct -output nonesuch://out golden", exitBadInput, "nonesuch")
	want(t, "-runner flink golden", exitBadInput, "-output must name a file")
	want(t, "-async -output out golden", exitBadInput, "stays in this process")
	want(t, "-method wu golden", exitBadInput, "auto, homotopy, subdivision")
	want(t, "-shard_work NaN golden", exitBadInput, "above 0")
	want(t, "", exitBadInput, "name a file")
}

func TestAnswersAreWrittenAsLinesOfJSON(t *testing.T) {
	const start = `{"name":"golden","result":{"vars":["x","y"],"status":"finite","complete":"proven","count":2,`
	folder := want(t, "-runner direct -json -output answers golden", exitAnswered, start)
	if data, err := os.ReadFile(filepath.Join(folder, "answers")); err != nil || !bytes.HasPrefix(data, []byte(start)) || bytes.Count(data, []byte("\n")) != 1 {
		t.Errorf("the file has %s (%v)", data, err)
	}
}

func TestPrismAsASeparateServer(t *testing.T) {
	if !confined {
		t.Skip("Prism listens on all interfaces, and this system gives no private network")
	}
	free, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil || free.Close() != nil {
		t.Fatal("no free port: ", err)
	}
	port := strconv.Itoa(free.Addr().(*net.TCPAddr).Port)
	server := playing(t, "server", port)
	lifeline, err := server.StdinPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	// Beam's client waits until the server listens.
	want(t, "-runner universal -endpoint 127.0.0.1:"+port+" -environment_type loopback -shard_work 1e-5 golden waves", exitAnswered,
		"2 real solutions and no other: proven", "109 real solutions and no other: proven")
	if err := errors.Join(lifeline.Close(), server.Wait()); err != nil {
		t.Error(err)
	}
}
