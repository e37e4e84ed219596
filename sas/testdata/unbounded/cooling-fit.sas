# A cooling curve through three readings, with the room's temperature unknown.
vars A, k, C
A*exp(-1.0137*k) + C = 81
A*exp(-4.5*k) + C = 57
A*exp(-12.2*k) + C = 33
