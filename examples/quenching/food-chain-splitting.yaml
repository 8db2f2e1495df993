# Beauregard, Padgett and Parshad, Example 3, by their splitting. The paper's step h^2 is unstable; about h^2/8 is not.
# The limit at the centre is u = 0.38133976, v = 0.35470506, r = 0.24123151.
domain:
  rectangle: [0, 0, 1, 1]
equation:
  - dt(u) = lap(u) + u - u^2 - u*v/(u + 10)
  - dt(v) = lap(v) - v + u*v/(u + 10) - v*r/(v + 10)
  - dt(r) = lap(r + r^2) + (0.2 - 1/(v + 10))*r^2
initial: sin(pi*x)*sin(pi*y)
boundary:
  all: [u = 0, v = 0, r = 0]
time: { end: 0.05, method: splitting, steps: 400 }
mesh: { cells: [32, 32] }
space: { mass: lumped }
report:
  prey: u(0.5, 0.5)
  middle: v(0.5, 0.5)
  top: r(0.5, 0.5)
