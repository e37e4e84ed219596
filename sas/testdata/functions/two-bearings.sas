# A ship from its bearings at two stations 10 apart.
vars x, y
atan2(y, x) = 35°
atan2(y, x - 10) = 135°
x in [-100, 100], y in [-100, 100]
