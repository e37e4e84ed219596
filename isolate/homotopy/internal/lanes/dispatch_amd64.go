//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

//go:generate go run -C _asm . ../kernels_amd64.s ../kernels_amd64.go

func hasAVX512() bool { return cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ }
func hasAVX2() bool   { return cpu.X86.HasAVX2 && cpu.X86.HasFMA }

func fastest() *[opcodes]kernel {
	switch {
	case hasAVX512():
		return &avx512
	case hasAVX2():
		return &avx2
	}
	return &generic
}
