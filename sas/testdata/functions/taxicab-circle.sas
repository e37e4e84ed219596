# The points of a parabola at taxicab distance 2 from (1, 1).
abs(x - 1) + abs(y - 1) = 2
y = x^2
