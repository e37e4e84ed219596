# The error rates at which a binary channel carries half a bit.
-p*log2(p) - (1 - p)*log2(1 - p) = 1/2
p in [0.001, 0.999]
