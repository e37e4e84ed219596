# The load of a column on a spring, across two poles of the tangent.
vars k
tan(k) = k/(1 + k^2/5)
1 < k < 8
