x^2*y + y = 3
x^2*y - x*y^2 + x = 1
