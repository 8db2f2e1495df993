# Chapters 4 and 9: with advection the operator is sectorial, not self-adjoint. The orders stay: 3 in time for
# pade(1, 2) and Calahan's scheme, also in the maximum norm, and k + 1 in space.
# caloric study examples/thomee/09-advection.yaml --refine time --method "pade(1, 2)",calahan --set space.order=8
# caloric study examples/thomee/09-advection.yaml --refine space --levels 3 --method P1,P2
domain:
  interval: [0, 1]
define:
  b: 5
  w: exp(b*x/2 - (pi^2 + b^2/4)*t)*sin(pi*x)
equation: dt(u) + b*dx(u) = lap(u)
initial: w
exact: w
boundary:
  all: u = 0
time: 0.1
mesh:
  cells: 16
