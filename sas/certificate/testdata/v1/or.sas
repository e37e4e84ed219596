sqrt(x) = 2 or x^2 = 3
