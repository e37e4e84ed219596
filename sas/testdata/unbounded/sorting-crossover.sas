# The sizes at which two algorithms take the same time.
vars n
64*n*log2(n) = 8*n^2
