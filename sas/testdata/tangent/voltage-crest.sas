# The crest of two waves with a common phase.
vars t
3*sin(t + 0.3) + 4*cos(t + 0.3) = 5
t in [0, 3]
