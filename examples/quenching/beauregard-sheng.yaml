# Beauregard and Sheng (2014): a disc of radius R quenches at its centre if R is above 1.1444144.
# caloric critical examples/quenching/beauregard-sheng.yaml --parameter R --between 1 2
domain:
  interval: [0, R]
symmetry: cylindrical
define:
  R: 2
equation: dt(u) = lap(u) + 1/(1 - u)
boundary:
  right: u = 0
until: u = 1
tolerance: 1e-6
report:
  centre: u(0)
