y = x^2
cell left
x <= 1
y = 1
cell right
x >= 1
y = 3x - 2
