# The H^-1 method (Thomée 2006, chapter 16): discontinuous linear elements are tested with Hermite cubics.
# The initial data are a step, yet for t > 0 expect order 2 in L2, and 1 in H1 (taken cell by cell).
# caloric study examples/thomee/16-h-1.yaml --refine space --levels 4
domain:
  interval: [0, 1]
define:
  # The sine series of the step. At t = 0.1 the next term is below 1e-15.
  w1: 2/pi*exp(-pi^2*t)*sin(pi*x)
  w2: 2/pi*exp(-4*pi^2*t)*sin(2*pi*x)
  w3: 2/(3*pi)*exp(-9*pi^2*t)*sin(3*pi*x)
  w5: 2/(5*pi)*exp(-25*pi^2*t)*sin(5*pi*x)
equation: dt(u) = lap(u)
initial: x < 1/2
exact: w1 + w2 + w3 + w5
boundary:
  all: u = 0
time: { end: 0.1, method: radau(5), steps: 16 }
mesh: { cells: 8 }
space: { method: h-1, order: 1 }
report:
  heat: integral(u)
  loss: -integral(flux(u), left)
