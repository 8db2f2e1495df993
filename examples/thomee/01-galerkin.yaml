# Chapter 1: the standard Galerkin method on a smooth solution.
# Pk has order k + 1 in L2 and k in H1. In time the orders are 1, 2 and 2.
# caloric study examples/thomee/01-galerkin.yaml --refine space --levels 4 --method P1,P2,P3,P4
# caloric study examples/thomee/01-galerkin.yaml --refine time --levels 4 --method euler,crank-nicolson,"bdf(2)" --set space.order=8
domain:
  rectangle: [0, 0, 1, 1]
define:
  w: exp(-t)*sin(pi*x)*sin(pi*y)
equation: dt(u) = lap(u) + (2*pi^2 - 1)*w
initial: w
exact: w
boundary:
  all: u = 0
time: 1
mesh:
  cells: 4
