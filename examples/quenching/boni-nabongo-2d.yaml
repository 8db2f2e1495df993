# Boni and Nabongo's nonlocal equation on a square. v reaches 0 at the centre at t = 0.63593.
# The matrix is dense, so a tighter tolerance takes much longer.
domain:
  rectangle: [-1, -1, 1, 1]
define:
  J: 3/pi*max(0, 1 - dist^2)^2
equation: dt(v) = nonlocal(v, J) - 1/v
initial: 2 - cos(pi*x/2)*cos(pi*y/2)
until: v = 0
tolerance: 1e-2
