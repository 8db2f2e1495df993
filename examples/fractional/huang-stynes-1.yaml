# Huang and Stynes (2020), Example 1: P2 with as many cells as steps, on the optimal grading, which is the default.
# The largest H1 error over time has order 2 - a for l1 (their Table 1), and 2 for l2-1sigma (Table 3).
# caloric study examples/fractional/huang-stynes-1.yaml --refine both --errors max --method l1,l2-1sigma+ritz
domain:
  interval: [0, 1]
define:
  a: 0.4
  E: mlf(a, 1, -t^a)
  phi: (exp(x) - 1)*(x - 1)
equation: caputo(u, a) - lap(u) = (6*t^(3 - a)/gamma(4 - a) - E)*phi - (E + t^3)*(x + 1)*exp(x)
initial: phi
exact: (E + t^3)*phi
boundary:
  all: u = 0
time:
  end: 1
  method: l1
  steps: 32
mesh:
  cells: 32
space:
  order: 2
