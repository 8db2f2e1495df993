# The plate of Lindsay and Lega (2012) as a square with Navier conditions. It touches down at four points at once.
domain:
  rectangle: [-1, -1, 1, 1]
define:
  eps: 0.02
equation: dt(u) = -eps^2*lap(lap(u)) - 1/(1 + u)^2
boundary:
  all: [u = 0, lap(u) = 0]
until: u = -1
tolerance: 1e-3
