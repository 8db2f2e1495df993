# Li and Wong (2022), Example 1: the derivative is taken with respect to the scale z = t^p. Lumped P1 is their
# 3-point scheme. For their Table 1, set time.grading to 1 (uniform in t), to 1/p (uniform in z), or leave it out
# (graded in z), and compare with 2000 steps.
# caloric study examples/fractional/li-wong-1.yaml --refine time
domain:
  interval: [0, 1]
define:
  a: 0.85
  p: 0.5
equation: caputo(u, a, t^p, 1) = lap(u) + 2*(x^2 - x)*t^1.15/gamma(2.15) + pi^2*sin(pi*x) - 2*t^2
initial: sin(pi*x)
boundary:
  all: u = 0
time:
  end: 1
  method: l1
  steps: 16
mesh:
  cells: 512
space:
  mass: lumped
