# Chapter 4: a conductivity that grows in time, with rough data. The solution is that for k = 1 at the time s.
# Pk has order k + 1, and dg(1) keeps its order 3.
# caloric study examples/thomee/04-time-dependent.yaml --refine space --levels 3 --method P1,P2,P3
# caloric study examples/thomee/04-time-dependent.yaml --refine time --levels 4 --method "dg(1)" --set space.order=8
domain:
  interval: [0, 1]
define:
  s: t + t^2/2
equation: dt(u) = (1 + t)*lap(u)
initial: 1
boundary:
  all: u = 0
time: 0.1
exact: 4/pi*(exp(-pi^2*s)*sin(pi*x) + exp(-9*pi^2*s)*sin(3*pi*x)/3 + exp(-25*pi^2*s)*sin(5*pi*x)/5)
mesh:
  cells: 16
