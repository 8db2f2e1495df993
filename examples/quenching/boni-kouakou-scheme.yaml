# Boni and Kouakou (2008), Table 1: 0.055633 for I = 16. eps is 0.01 in Table 3 and 0.0001 in Table 5.
# For Table 6, take eps = 0.0001 and imex-euler.
domain:
  interval: [0, 1]
define:
  I: 16
  h: 1/I
  eps: 1
equation: dt(u) = (2 - eps*sin(pi*x))*lap(u) - (3 - eps*(x^2 + 1))/u
initial: (2 + eps*cos(pi*x))/4
until: u = 0
time: { method: explicit-euler, step: h^2*min(u)^2 }
mesh: { cells: I }
space: { mass: lumped }
