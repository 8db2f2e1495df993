# Chapter 5: for Pk, the value at the end of a cell and a smooth moment converge with order 2k.
# caloric study examples/thomee/05-superconvergence.yaml --levels 3 --method P1,P2,P3
domain:
  interval: [0, 1]
equation: dt(u) = lap(u)
initial: x < 0.5
boundary:
  all: u = 0
time: 0.1
exact: >
  2/pi*(exp(-pi^2*t)*sin(pi*x) + exp(-4*pi^2*t)*sin(2*pi*x) + exp(-9*pi^2*t)*sin(3*pi*x)/3
  + exp(-25*pi^2*t)*sin(5*pi*x)/5 + exp(-36*pi^2*t)*sin(6*pi*x)/3)
mesh:
  cells: 4
report:
  node: u(0.25)
  moment: integral(u*sin(pi*x))
