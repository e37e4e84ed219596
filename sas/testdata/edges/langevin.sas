# The field at which a paramagnet reaches 40% of saturation. Both terms have a pole at zero.
vars x
cosh(x)/sinh(x) - 1/x = 0.4
