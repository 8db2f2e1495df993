# Chapter 14, (14.23): data that n quadratic elements cannot see. Their projection is zero, and so is the computed
# solution. The true one is not, because u^2 turns the waves into a mean, so the error falls only as 1/n^2.
# The first command gives a size of 0. The others, on a mesh that sees the data, give that error.
# caloric solve examples/thomee/14-semilinear.yaml --set mesh.cells=n
# caloric solve examples/thomee/14-semilinear.yaml
# caloric solve examples/thomee/14-semilinear.yaml --set define.n=8
domain:
  interval: [0, pi]
define:
  n: 4
equation: dt(u) = lap(u) + u^2
initial: sin(4*n*x) - sin(2*n*x)/2
boundary:
  all: u = 0
time: 0.5
mesh:
  cells: 64*n
space:
  order: 2
tolerance: 1e-7
report:
  size: sqrt(integral(u^2))
