# An L-shaped plate at 1 is cooled to 0 on its outline. The peer is l-shape.edp.
domain:
  polygon: [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]]
equation: dt(u) = lap(u)
initial: 1
boundary:
  all: u = 0
time: 0.13
tolerance: 1e-6
report:
  probe: u(-0.37, 0.21)
