# A bell curve through three readings.
vars A, m, w
A*exp(-(1 - m)^2/w) = 2
A*exp(-(2 - m)^2/w) = 5
A*exp(-(4 - m)^2/w) = 1
