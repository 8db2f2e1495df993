# Koffi and Nabongo (2015), Table 2: 0.043417 for I = 16. The paper does not state its exponent, which is 2.
# For Table 1, take explicit-euler with the step h^2*min(1/2, (1 - max(u))^3).
domain:
  interval: [-0.5, 0.5]
define:
  I: 16
  h: 1/I
equation: dt(u) = lap(u) + 160*(x^2 - 1/4)^2/(1 - u)^2
boundary:
  all: u = 0
until: u = 1
time: { method: imex-euler, step: h^2*(1 - max(u))^3 }
mesh: { cells: I }
space: { mass: lumped }
