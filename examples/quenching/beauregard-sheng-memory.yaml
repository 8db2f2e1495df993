# Beauregard and Sheng (2014), Example 3: the source remembers the past, through a second unknown without diffusion.
# The paper prints q = 3, but its time is that of q = -3.
domain:
  interval: [0, 2]
symmetry: cylindrical
define:
  q: -3
equation:
  - dt(u) = lap(u) + w/(1 - u)
  - dt(w) = (1 - u)^q
boundary:
  right: u = 0
until: u = 1
tolerance: 1e-6
