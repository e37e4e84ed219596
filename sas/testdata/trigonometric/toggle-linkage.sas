# A four-bar linkage at its toggle, where crank and coupler are in line.
vars a, b
2*cos(a) + 3*cos(b) = 4
2*sin(a) + 3*sin(b) = 3
0 <= a <= b <= 4*pi
