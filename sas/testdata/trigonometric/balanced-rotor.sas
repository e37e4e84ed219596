# Two masses that balance a third, equal one at 30 degrees.
vars a, b
cos(30°) + cosd(a) + cosd(b) = 0
sin(30°) + sind(a) + sind(b) = 0
a in [-90, 270], b in [-90, 270]
