# A belt touches a pulley at a given angle.
vars x, y
x^2 + y^2 = 1
x*cos(1) + y*sin(1) = 1
