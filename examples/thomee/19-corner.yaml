# Pollution from a reentrant corner, and its cure by grading (Thomée 2006, chapter 19).
#
# On the L-shape the solution holds r^(2/3), and at late times it decays at the rate 9.6397238440219.
# With the graded mesh the error in that rate falls with order 2:
#
# caloric study examples/thomee/19-corner.yaml --refine space --levels 4
#
# With a uniform mesh the order sinks towards 4/3, and a higher space.order does not raise it:
#
# caloric study examples/thomee/19-corner.yaml --refine space --levels 4 --set mesh.corners=uniform
domain:
  - rectangle: [-1, -1, 1, 1]
  - rectangle: [0, -1, 1, 0]
    cut: true
equation: dt(u) = lap(u)
initial: 1
boundary:
  all: u = 0
time:
  end: 3
  method: euler # dt(u) is that of the equation, so the rate has no error from the steps
  steps: 80
mesh:
  size: 0.2
  corners: graded
space:
  order: 1
report:
  rate: -integral(dt(u))/integral(u)
