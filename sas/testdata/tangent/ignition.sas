# Semenov's critical condition for a thermal explosion.
vars t
t*exp(-t) = 1/exp(1)
