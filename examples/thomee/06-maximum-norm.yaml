# Chapter 6: P1 has order 2 in the maximum norm, though the data do not match the boundary values.
# caloric study examples/thomee/06-maximum-norm.yaml --levels 4
domain:
  rectangle: [0, 0, 1, 1]
define:
  X: exp(-pi^2*t)*sin(pi*x) + exp(-9*pi^2*t)*sin(3*pi*x)/3 + exp(-25*pi^2*t)*sin(5*pi*x)/5
  Y: exp(-pi^2*t)*sin(pi*y) + exp(-9*pi^2*t)*sin(3*pi*y)/3 + exp(-25*pi^2*t)*sin(5*pi*y)/5
equation: dt(u) = lap(u)
initial: 1
boundary:
  all: u = 0
time: 0.1
exact: (4/pi)^2*X*Y
mesh:
  cells: 8
space:
  order: 1
