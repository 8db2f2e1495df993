# The problem of food-chain.edp: the same mesh, elements and initial data. The benchmark sets the tolerance.
domain:
  rectangle: [0, 0, 1, 1]
equation:
  - dt(u) = lap(u) + u - u^2 - u*v/(u + 10)
  - dt(v) = lap(v) - v + u*v/(u + 10) - v*r/(v + 10)
  - dt(r) = lap(r + r^2) + (0.2 - 1/(v + 10))*r^2
initial: sin(pi*x)*sin(pi*y)
boundary:
  all: [u = 0, v = 0, r = 0]
mesh:
  cells: [100, 100]
space:
  order: 1
  projection: nodal
time: 0.1
report:
  prey: u(0.5, 0.5)
  predator: v(0.5, 0.5)
  top: r(0.5, 0.5)
