# Incomplete iteration: one V-cycle in each step of backward Euler (Thomée 2006, chapter 11).
#
# A cycle leaves about 0.3 of the error, whatever the mesh. Started from the extrapolation of the last two steps,
# one cycle is as good as a full solve. With k = h/5 the error in L2 tends to order 1, and is 2.08e-3 at h = 1/128:
#
# caloric study examples/thomee/11-multigrid.yaml --refine both --levels 4
#
# Without the line "cycles: 1" each step is solved fully, by conjugate gradients with the same cycle.
domain:
  rectangle: [0, 0, 1, 1]
equation: dt(u) = lap(u)
initial: sin(pi*x)*sin(pi*y)
exact: exp(-2*pi^2*t)*sin(pi*x)*sin(pi*y)
boundary:
  all: u = 0
time:
  end: 0.1
  method: euler
  steps: 8
  solver: multigrid
  cycles: 1
mesh:
  cells: [16, 16]
space:
  order: 1
