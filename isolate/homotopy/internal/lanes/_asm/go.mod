module github.com/rootbox/rootbox/isolate/homotopy/internal/lanes/_asm

go 1.26.8
