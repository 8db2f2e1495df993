# Chapter 20: no time steps. Here time.steps is the number of nodes on the contour, each one complex solve.
# The error falls geometrically with it, down to that of the mesh, which then has order k + 1.
# caloric study examples/thomee/20-contour.yaml --refine time --levels 4 --set time.steps=2 --set exact=
# caloric study examples/thomee/20-contour.yaml --refine space --levels 3
domain:
  rectangle: [0, 0, 1, 1]
define:
  X: exp(-pi^2*t)*sin(pi*x) + exp(-9*pi^2*t)*sin(3*pi*x)/3 + exp(-25*pi^2*t)*sin(5*pi*x)/5
  Y: exp(-pi^2*t)*sin(pi*y) + exp(-9*pi^2*t)*sin(3*pi*y)/3 + exp(-25*pi^2*t)*sin(5*pi*y)/5
equation: dt(u) = lap(u)
initial: 1
boundary:
  all: u = 0
time:
  end: 0.1
  method: contour
exact: (4/pi)^2*X*Y
mesh:
  cells: 8
