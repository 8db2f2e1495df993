# Lindsay and Lega (2012): a clamped elastic strip. It touches down at two points for eps below 0.066, at its centre
# above that, and not at all above 0.4777672. "predicted" is their asymptotic formula for the place.
domain:
  interval: [-1, 1]
define:
  eps: 0.02
  f: 1 - max(0, 1 - 3*t)^(1/3)
equation: dt(u) = -eps^2*lap(lap(u)) - 1/(1 + u)^2
boundary:
  all: [u = 0, dn(u) = 0]
until: u = -1
tolerance: 1e-6
report:
  predicted: 1 - sqrt(eps)*f^(1/4)*(3.7384 - 0.6641*f + 0.1085*f^2)
