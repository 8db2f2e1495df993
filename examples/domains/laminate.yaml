# A laminate conducts ten times as well along its fibres as across them. They lie at an angle, so the heat spreads askew.
domain:
  path: M -2 -1 H 2 A 1 1 0 0 1 2 1 H -2 A 1 1 0 0 1 -2 -1 Z
define:
  angle: pi/6
  turn: [[cos(angle), -sin(angle)], [sin(angle), cos(angle)]]
  back: [[cos(angle), sin(angle)], [-sin(angle), cos(angle)]]
  K: turn*[[10, 0], [0, 1]]*back
equation: dt(u) = div(K*grad(u))
initial: exp(-(x^2 + y^2)/0.05)
time: 0.02
report:
  centre: u(0, 0)
