//go:build !amd64 || purego

package lanes

func fastest() *[opcodes]kernel { return &generic }
