# A power law through two species.
vars a, b
a*0.021^b = 0.17
a*450^b = 330
