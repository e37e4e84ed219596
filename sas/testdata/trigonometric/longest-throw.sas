# The elevation of a throw that just reaches its target: a double solution.
vars t
40*tand(t) - 40^2/(2*50*cosd(t)^2) = 9
t in [0, 90]
