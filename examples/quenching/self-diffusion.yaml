# Beauregard, Padgett and Parshad, Example 2: one species that avoids its own crowd.
domain:
  rectangle: [0, 0, 1, 1]
equation: dt(u) = lap(u + u^2)
initial: sin(pi*x)*sin(pi*y)
boundary:
  all: u = 0
time: { end: 0.1, save: 0.05 }
tolerance: 1e-6
report:
  centre: u(0.5, 0.5)
