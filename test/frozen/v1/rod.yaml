version: 1
domain: { interval: [0, 1] }
define: { k: 1 }
equation: dt(u) = div(k*grad(u))
initial: sin(pi*x)
boundary:
  left, right: u = 0
time: { end: 0.1, method: euler, steps: 4, grading: 2, save: [0.025], solver: direct }
mesh: { cells: 8 }
space: { order: 1, mass: lumped, projection: nodal }
exact: exp(-k*pi^2*t)*sin(pi*x)
report:
  centre: u(0.5)
