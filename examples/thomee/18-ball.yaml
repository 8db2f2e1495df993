# A ball (Thomée 2006, chapter 18), in the nonsymmetric form with the weight x.
# Expect order 2 in L2 and in the maximum norm. On 128 cells the error at the centre is 3.80e-6.
# With --set space.method=galerkin, the symmetric form with the weight x^2, it is 6.35e-5, and of order 1.79.
# caloric study examples/thomee/18-ball.yaml --refine space --levels 4
domain:
  interval: [0, 1]
symmetry: spherical
define:
  w: exp(-pi^2*t)*sin(pi*x)/(pi*x)
equation: dt(u) = lap(u)
initial: w
exact: w
boundary:
  right: u = 0
time: { end: 0.1, method: radau(5), steps: 8 }
mesh: { cells: 16 }
space: { method: nonsymmetric, order: 1, projection: ritz }
report:
  centre: u(0)
