# Hill's curve through three doses.
vars V, K, n
V/(1 + (K/2)^n) = 1
V/(1 + (K/5)^n) = 3
V/(1 + (K/20)^n) = 5
