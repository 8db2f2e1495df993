# Chapter 15: one side of a cold plate is suddenly heated, and the steps are very short.
# With a lumped mass the field stays within [0, 1]. With the consistent mass it undershoots.
# Lumping keeps the orders of P1, as the last command shows.
# caloric solve examples/thomee/15-lumped-mass.yaml
# caloric solve examples/thomee/15-lumped-mass.yaml --set space.mass=consistent
# caloric study examples/thomee/01-galerkin.yaml --levels 4 --method lumped
domain:
  rectangle: [0, 0, 1, 1]
equation: dt(u) = lap(u)
boundary:
  left: u = 1
time:
  end: 1e-3
  method: euler
  step: 1e-5
  save: 1e-5
mesh:
  size: 0.1
space:
  order: 1
  mass: lumped
  projection: nodal
report:
  lowest: min(u)
  highest: max(u)
