# A laser spot circles on a disc that cools through its rim, and is switched off after three quarters of a turn.
domain:
  circle: [0, 0, 1]
define:
  distance: sqrt((x - 0.6*cos(2*pi*t))^2 + (y - 0.6*sin(2*pi*t))^2)
  spot: 100*exp(-(distance/0.12)^2)
equation: dt(u) = 0.02*lap(u) + spot*(t < 0.75)
boundary:
  all: flux(u) = -0.1*u
time:
  end: 0.8
  save: 0.05
tolerance: 1e-3
report:
  peak: max(u)
  heat: integral(u)
