# Chapter 3: initial data with a jump, exact in time.
# With the L2 projection Pk keeps its order k + 1 at t > 0. With nodal values the order is 1 for every k.
# The last command shows the price near t = 0, an error that grows at most like t^(-r/2) with r = k + 1.
# caloric study examples/thomee/03-nonsmooth-data.yaml --levels 4 --method P1,P2,P3,P1+nodal,P2+nodal,P3+nodal
# caloric study examples/thomee/03-nonsmooth-data.yaml --errors history --levels 3 --set mesh.cells=64 --set exact=
domain:
  interval: [0, 1]
equation: dt(u) = lap(u)
initial: x < 0.5
boundary:
  all: u = 0
time: 0.1
# The sine series; the terms left out are below 1e-20 at the end time.
exact: >
  2/pi*(exp(-pi^2*t)*sin(pi*x) + exp(-4*pi^2*t)*sin(2*pi*x) + exp(-9*pi^2*t)*sin(3*pi*x)/3
  + exp(-25*pi^2*t)*sin(5*pi*x)/5 + exp(-36*pi^2*t)*sin(6*pi*x)/3)
mesh:
  cells: 8
space:
  order: 1
