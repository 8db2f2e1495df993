# Jin, Li and Zhou (2018), case (a): a nonlinear source that is lagged, so that one factorisation serves the run.
# The largest L2 error over time has order 2 in space. In time it tends to order a, since it lies in the first steps.
# caloric study examples/fractional/jin-li-zhou.yaml --refine space --errors max --set mesh.cells=5
# caloric study examples/fractional/jin-li-zhou.yaml --refine time --errors max --method imex-cq,imex-l1 --set time.end=0.01
domain:
  rectangle: [0, 0, 1, 1]
define:
  a: 0.6
equation: caputo(u, a) - 0.1*lap(u) = sqrt(1 + u^2)
initial: x*y*(1 - x)*(1 - y)
boundary:
  all: u = 0
time:
  end: 1
  method: imex-cq
  steps: 100
mesh:
  cells: 10
space:
  order: 1
  projection: nodal
