# Two sliders with dry friction, of which the second rests exactly when the first has the speed sqrt(2).
v^3 + 3*sign(v)*v^2 = 6 + 2*v
2*w + 3*sign(w) = v^2 - 2
