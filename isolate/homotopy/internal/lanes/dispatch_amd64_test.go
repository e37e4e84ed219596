//go:build !purego

package lanes

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func kernelSets() []kernelSet {
	sets := []kernelSet{{"generic", &generic}}
	if hasAVX2() {
		sets = append(sets, kernelSet{"AVX2", &avx2})
	}
	if hasAVX512() {
		sets = append(sets, kernelSet{"AVX512", &avx512})
	}
	return sets
}

func TestAssemblyIsCurrent(t *testing.T) {
	tool, err := exec.LookPath("go")
	if testing.Short() || err != nil {
		t.Skip("needs the go command")
	}
	dir, names := t.TempDir(), []string{"kernels_amd64.s", "kernels_amd64.go"}
	if out, err := exec.Command(tool, "run", "-C", "_asm", ".", filepath.Join(dir, names[0]), filepath.Join(dir, names[1])).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, name := range names {
		want, _ := os.ReadFile(filepath.Join(dir, name))
		if got, err := os.ReadFile(name); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is stale (%v): run go generate", name, err)
		}
	}
}
