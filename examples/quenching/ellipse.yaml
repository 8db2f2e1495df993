# What Beauregard and Sheng (2014) left open: an ellipse, and data that are not radial.
# A warm spot of height A draws the quenching point away from the centre.
domain:
  ellipse: [0, 0, 3, 1.5]
define:
  A: 0.5
equation: dt(u) = lap(u) + 1/(1 - u)
initial: A*exp(-2*(x - 1)^2 - 2*(y - 0.3)^2)*(1 - (x/3)^2 - (y/1.5)^2)
boundary:
  all: u = 0
until: u = 1
