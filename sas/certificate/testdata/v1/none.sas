x*y = 1
x + y = 0
x^2 = 2
