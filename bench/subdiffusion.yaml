# The problem of subdiffusion.edp: the same mesh, elements and initial data. The benchmark sets method and steps.
domain:
  rectangle: [0, 0, 1, 1]
equation: caputo(u, 0.5) = lap(u)
initial: sin(pi*x)*sin(pi*y)
boundary:
  all: u = 0
mesh:
  cells: [100, 100]
space:
  order: 1
  projection: nodal
time: 1
report:
  centre: u(0.5, 0.5)
