# The mass ratio at which a rocket turns a share of its fuel's energy into speed.
vars r
log(r)^2/(r - 1) = 0.6
r > 1
