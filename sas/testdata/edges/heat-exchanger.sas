# The end differences of an exchanger, whose logarithmic mean is 0/0 along a line.
vars a, b
(a - b)/log(a/b) = 30
a^2 + b^2 = 2000
