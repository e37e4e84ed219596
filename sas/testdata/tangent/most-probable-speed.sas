# Rayleigh's density touches its peak.
vars v
v*exp(-v^2) = 1/sqrt(2*exp(1))
