# The rest states of an amplifier with feedback that saturates at 5 volts. One is at a kink.
v = max(-5, min(5, 3*v + 10))
