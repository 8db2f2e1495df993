# Boni and Nabongo (2010): diffusion by jumps, which needs no boundary condition. v reaches 0 at both ends at
# t = 7.64469239. The paper's tables tend to 4.5, the time with no diffusion at all.
domain:
  interval: [-1, 1]
define:
  J: 15/16*max(0, 1 - dist^2)^2
equation: dt(v) = nonlocal(v, J) - 1/v
initial: 4 + cos(pi*x)
until: v = 0
tolerance: 1e-6
