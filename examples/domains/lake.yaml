# A dye spreads for ten days in a lake from a GeoJSON map, in metres and far from the origin. None of it is lost.
domain:
  file: ../../meshes/lake.geojson
define:
  D: 2
equation: dt(c) = D*lap(c)
initial: exp(-((x - 499200)^2 + (y - 6000000)^2)/500^2)
time: 864000
report:
  peak: max(c)
  amount: integral(c)
