# A path meets a bright fringe, where the intensity only touches 1.
vars x, y
cos(x + 2*y - 1) = 1
y = exp(-x) - 3/8
x in [-0.5, 3]
