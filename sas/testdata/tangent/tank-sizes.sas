# The last equation follows from the others.
vars r, h, A
pi*r^2*h = 10
h = 2*r
A = 2*pi*r*(r + h)
A*r = 30
