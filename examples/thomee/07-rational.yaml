# Chapter 7: one-step schemes on rough data. Those that do not damp fast modes fall to order 1/2, and a damped
# start restores their order. The cells are tiny at the ends, so that the fast modes are there to be seen.
# caloric study examples/thomee/07-rational.yaml --refine time --method euler,crank-nicolson,"crank-nicolson after 1 euler","crank-nicolson after 2 euler",rannacher
# caloric study examples/thomee/07-rational.yaml --refine time --method "pade(2, 2)","pade(2, 2) after 2 euler","pade(2, 2) after 2 pade(1, 2)","pade(2, 2) after 4 pade(1, 2)","pade(1, 2)",calahan
domain:
  interval: [0, 1]
equation: dt(u) = lap(u)
initial: 1
boundary:
  all: u = 0
time:
  end: 0.1
  steps: 20
exact: 4/pi*(exp(-pi^2*t)*sin(pi*x) + exp(-9*pi^2*t)*sin(3*pi*x)/3 + exp(-25*pi^2*t)*sin(5*pi*x)/5)
mesh:
  size: min(0.04, 1e-5 + 0.2*x*(1 - x))
space:
  order: 7
