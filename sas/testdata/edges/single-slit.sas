# The half-power points of a diffraction pattern, with no bounds.
vars u
(sin(u)/u)^2 = 1/2
