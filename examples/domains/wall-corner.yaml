# The cold bridge at the corner of a wall: masonry, insulation and a concrete column.
domain:
  file: ../../meshes/wall-corner.poly
define:
  k: { region1: 0.7, region2: 0.04, region3: 2.3 }
equation: div(k*grad(T)) = 0
boundary:
  boundary1: flux(T) = 25*(-5 - T)
  boundary2: flux(T) = 7.7*(20 - T)
report:
  corner: T(0.36, 0.36)
  loss: integral(flux(T), boundary2)
