# The compositions of a ternary mixture with a given entropy and mean.
vars x, y, z
x*log(x) + y*log(y) + z*log(z) = -0.9
x + y + z = 1
x + 2*y + 3*z = 2.2
