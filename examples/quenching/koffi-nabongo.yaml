# Koffi and Nabongo (2015): a MEMS membrane whose permittivity has a profile. It touches down for lambda above 1.8184826.
# caloric critical examples/quenching/koffi-nabongo.yaml --parameter lambda --between 1 10
domain:
  interval: [-0.5, 0.5]
define:
  lambda: 10
  f: 16*(x^2 - 1/4)^2
equation: dt(u) = lap(u) + lambda*f/(1 - u)^2
boundary:
  all: u = 0
until: u = 1
tolerance: 1e-6
