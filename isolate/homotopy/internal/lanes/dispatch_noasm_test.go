//go:build !amd64 || purego

package lanes

func kernelSets() []kernelSet { return []kernelSet{{"generic", &generic}} }
