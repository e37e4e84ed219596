# The inverse functions together.
atanh(b) + asinh(b) + acosh(2 + b) + asin(b) = 4
