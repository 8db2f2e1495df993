# Boni and Nabongo (2010), Table 2: the linearised scheme, which gives 7.614536 where the paper prints 4.903291.
# The third argument of nonlocal turns the trapezoid rule into their left rectangle rule.
# For Table 1, take explicit-euler with the step h^2*min(1, min(v)^2).
domain:
  interval: [-1, 1]
define:
  I: 16
  h: 2/I
  J: 15/16*max(0, 1 - dist^2)^2
  left: 1 + (x < -1 + h/2) - (x > 1 - h/2)
equation: dt(v) = nonlocal(v, J, left) - 1/v
initial: 4 + cos(pi*x)
until: v = 0
time: { method: patankar-euler, step: h^2*min(v)^2 }
mesh: { cells: I }
space: { mass: lumped }
