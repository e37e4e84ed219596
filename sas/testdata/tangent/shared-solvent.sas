# Two equilibria. Clearing the denominator adds the point where it and both numerators vanish.
vars x, y
x*(1 - y)/(2 - x - y) = exp(0.3)
y*(1 - x)/(2 - x - y) = 1/pi
