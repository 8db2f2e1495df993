# Lindsay and Lega (2012): a disc with Navier conditions. It touches down on a ring for eps below 0.075, and not at
# all above 0.469501. "predicted" is their asymptotic formula for the radius.
domain:
  interval: [0, 1]
symmetry: cylindrical
define:
  eps: 0.02
  s: sqrt(eps)*(1 - max(0, 1 - 3*t)^(1/3))^(1/4)
equation: dt(u) = -eps^2*lap(lap(u)) - 1/(1 + u)^2
boundary:
  right: [u = 0, lap(u) = 0]
until: u = -1
tolerance: 1e-6
report:
  predicted: 1 - s*(2.8832 + 0.3533*s + 0.9457*s^2)
