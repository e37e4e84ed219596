# A line at the most power that it can carry: the two operating points have met.
vars V, d
2*V*sin(d) = -1
V^2 = V*cos(d)
V > 0, d in [-pi, pi]
