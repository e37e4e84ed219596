# When an oral dose is at a given level in the blood, at two rates that share no step.
vars t
12*(exp(-0.2137*t) - exp(-1.3791*t)) = 4
