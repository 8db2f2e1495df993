# The slowest mode of a 270° sector, which has the corner's singularity r^(2/3) (Thomée 2006, chapter 19).
#
# With the graded mesh, quadratic elements have their full orders, 3 in L2 and 2 in H1:
#
# caloric study examples/thomee/19-sector.yaml --refine space --levels 3
#
# With a uniform mesh they have 4/3 and 2/3, as linear ones do. The corner pollutes the whole domain, so the
# value far from it has only the order 4/3 too:
#
# caloric study examples/thomee/19-sector.yaml --refine space --levels 3 --set mesh.corners=uniform
domain:
  - circle: [0, 0, 1]
  - rectangle: [0, -2, 2, 0]
    cut: true
define:
  j: 3.37561065269362 # the first zero of besselj(2/3, ·)
  angle: 3*pi/4 + atan2(-x - y, y - x) # from 0 to 3π/2, with its jump outside the sector
  mode: exp(-j^2*t)*besselj(2/3, j*sqrt(x^2 + y^2))*sin(2*angle/3)
equation: dt(u) = lap(u)
initial: mode
exact: mode
boundary:
  all: u = 0
time:
  end: 0.1
  method: radau(3)
  steps: 10
mesh:
  size: 0.2
  corners: graded
space:
  order: 2
report:
  far: u(-0.5, 0.5)
