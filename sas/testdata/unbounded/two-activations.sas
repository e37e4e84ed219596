# Two units that inhibit each other, and neither has bounds.
vars u, v
u + 2*v + sin(u*v)/4 = 1
3*u - v + tanh(u + v)/4 = 2
