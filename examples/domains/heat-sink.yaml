# An aluminium heat sink on a chip, from a Triangle file in millimetres. The power is per metre of depth.
domain:
  file: ../../meshes/heat-sink.poly
  scale: 0.001
define:
  chip: 50000
  air: 40
  coolant: 2000
equation: 2.4e6*dt(T) = div(200*grad(T))
initial: 25
boundary:
  boundary1: flux(T) = chip
  boundary2: flux(T) = air*(25 - T)
  boundary4: flux(T) = coolant*(25 - T)
time: 120
report:
  hottest: max(T)
  cooled: -integral(flux(T), boundary4)
