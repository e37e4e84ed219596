# The polar angles of six rings that average functions on a sphere, as in Chebyshev's quadrature.
cos(a1) + cos(a2) + cos(a3) + cos(a4) + cos(a5) + cos(a6) = 0
cos(2*a1) + cos(2*a2) + cos(2*a3) + cos(2*a4) + cos(2*a5) + cos(2*a6) = -2
cos(3*a1) + cos(3*a2) + cos(3*a3) + cos(3*a4) + cos(3*a5) + cos(3*a6) = 0
cos(4*a1) + cos(4*a2) + cos(4*a3) + cos(4*a4) + cos(4*a5) + cos(4*a6) = -2/5
cos(5*a1) + cos(5*a2) + cos(5*a3) + cos(5*a4) + cos(5*a5) + cos(5*a6) = 0
cos(6*a1) + cos(6*a2) + cos(6*a3) + cos(6*a4) + cos(6*a5) + cos(6*a6) = -6/35
0 <= a1 < a2 < a3 < a4 < a5 < a6 <= pi
