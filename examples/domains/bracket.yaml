# A steel bracket from a DXF drawing, whose layers name the boundaries. It carries heat from a hot bolt to a cold slot.
domain:
  file: ../../meshes/bracket.dxf
  scale: 0.001
equation: 3.6e6*dt(T) = div(45*grad(T))
initial: 20
boundary:
  bolt: T = 200
  slot: T = 20
time: 300
report:
  carried: -integral(flux(T), slot)
