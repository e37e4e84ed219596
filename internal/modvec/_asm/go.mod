module github.com/rootbox/rootbox/internal/modvec/_asm

go 1.26.8
