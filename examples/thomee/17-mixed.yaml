# The mixed method (Thomée 2006, chapter 17): discontinuous linear u, and a Raviart-Thomas field for its gradient.
# Expect order 2 in L2 and also in H1, which measures that field; with space.order=0, order 1 in both.
# caloric study examples/thomee/17-mixed.yaml --refine space --levels 4
domain:
  rectangle: [0, 0, 1, 1]
define:
  w: exp(-t)*sin(pi*x)*sin(pi*y)
  f: (2*pi^2 - 1)*w
equation: dt(u) = lap(u) + f
initial: w
exact: w
boundary:
  all: u = 0
time: { end: 1, method: radau(3), steps: 8 }
mesh: { cells: [4, 4] }
space: { method: mixed, order: 1, projection: ritz }
report:
  heat: integral(u)
  loss: -integral(flux(u), all)
