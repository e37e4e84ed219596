# A logistic curve through three counts.
vars K, r, h
K/(1 + exp(-r*(1 - h))) = 10
K/(1 + exp(-r*(3.5 - h))) = 42
K/(1 + exp(-r*(8 - h))) = 95
