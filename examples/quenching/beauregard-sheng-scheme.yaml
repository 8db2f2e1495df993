# Beauregard and Sheng (2014), Example 2, with their scheme, steps and moving grid: they find 0.53652.
# For Table I, leave out mesh.adapt and vary R.
domain:
  interval: [0, R]
symmetry: cylindrical
define:
  R: 2
equation: dt(u) = lap(u) + 1/(1 - u)
boundary:
  right: u = 0
until: u = 1
time: { method: pade-trapezoid, step: 0.002, adapt: arc-length }
mesh: { cells: 100, adapt: arc-length }
space: { mass: lumped }
