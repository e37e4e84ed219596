# Two cubes whose edges add up to 1 and whose volumes add up to 19, if a volume may be negative.
cbrt(v) + cbrt(19 - v) = 1
