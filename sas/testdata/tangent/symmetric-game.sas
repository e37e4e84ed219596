# The symmetric equilibrium lies on the face p = q.
vars p, q
p = 1/(1 + exp(q))
q = 1/(1 + exp(p))
p <= q
