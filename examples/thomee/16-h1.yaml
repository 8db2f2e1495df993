# The H1 method (Thomée 2006, chapter 16): the equation is tested with -χ'', for C1 splines χ.
# With Hermite cubics, expect order 4 in L2 and 3 in H1. The slope at a node has order 4 too.
# caloric study examples/thomee/16-h1.yaml --refine space --levels 4
domain:
  interval: [0, 1]
define:
  w: exp(-pi^2*t)*sin(pi*x)
  slope: dx(u)
equation: dt(u) = lap(u)
initial: w
exact: w
boundary:
  all: u = 0
time: { end: 0.1, method: radau(5), steps: 8 }
mesh: { cells: 8 }
space: { method: h1, order: 3, projection: ritz }
report:
  middle: u(0.5)
  nodal_slope: slope(0.25)
