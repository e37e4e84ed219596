# Stefan's equation for the speed of a melting front.
vars z
z*exp(z^2)*erf(z) = 0.4/sqrt(pi)
