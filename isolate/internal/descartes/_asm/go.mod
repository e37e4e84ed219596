module github.com/rootbox/rootbox/isolate/internal/descartes/_asm

go 1.26.8
