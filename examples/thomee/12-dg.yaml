# Chapter 12: discontinuous Galerkin in time. At the ends of the steps dg(q) has order 2q + 1, if the solution
# is as smooth at the boundary as a sine; with the parabola of the second command, dg(2) has order 4.25.
# Without a number of steps it chooses them from its a posteriori estimate, as in the third command.
# caloric study examples/thomee/12-dg.yaml --refine time --method "dg(0)","dg(1)","dg(2)"
# caloric study examples/thomee/12-dg.yaml --refine time --method "dg(2)" --set "define.shape=x*(1 - x)"
# caloric solve examples/thomee/12-dg.yaml --set "time.method=dg(1)" --set tolerance=1e-6
domain:
  interval: [0, 1]
define:
  shape: sin(pi*x)
  w: shape*(1 + sin(3*t))
equation: dt(u) - lap(u) = dt(w) - lap(w)
initial: w
exact: w
boundary:
  all: u = 0
time: 1
mesh:
  cells: 32
space:
  order: 8
