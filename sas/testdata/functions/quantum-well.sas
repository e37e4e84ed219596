# The odd states of a particle in a finite well.
-k*cot(k) = sqrt(25 - k^2)
k > 0
