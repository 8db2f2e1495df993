# Chapter 10: backward differences keep order q on rough data, thanks to their damped start.
# BDF2 also has order 2 on graded steps. BDF6 shows its order on smooth data only.
# caloric study examples/thomee/10-bdf.yaml --refine time --method "bdf(1)","bdf(2)","bdf(3)","bdf(4)","bdf(5)"
# caloric study examples/thomee/10-bdf.yaml --refine time --method "bdf(2)" --set time.grading=2 --set "initial=x*(1 - x)" --set exact=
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
  cells: 32
space:
  order: 7
