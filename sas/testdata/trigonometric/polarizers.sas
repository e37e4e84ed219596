# A polarizer between two crossed ones passes a quarter of the light at most.
cosd(p)^2*cosd(90 - p)^2 = 1/4
p in [45, 315]
