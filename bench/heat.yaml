# The problem of heat.edp: the same mesh, elements, initial data and steps.
domain:
  rectangle: [0, 0, 1, 1]
equation: dt(u) = lap(u)
initial: sin(pi*x)*sin(pi*y)
boundary:
  all: u = 0
mesh:
  cells: [500, 500]
space:
  order: 1
  projection: nodal
time:
  end: 0.1
  method: euler
  steps: 100
report:
  centre: u(0.5, 0.5)
