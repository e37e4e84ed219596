# The monthly rate of a loan. The quotient is 0/0 at a rate of zero.
vars r
1200*(1 - (1 + r)^(-360))/r = 200000
r > -1
