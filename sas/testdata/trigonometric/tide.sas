# Three tidal harmonics, over one period with both its ends.
cos(t) + cos(2*t) + cos(3*t) = 3
t in [0, 2*pi]
