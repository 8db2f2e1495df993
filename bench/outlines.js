// Outlines with a given number of vertices, as rings: the first is solid and the rest are holes.

function ring(vertices, radiusAt, x = 0, y = 0) {
  return Array.from({ length: vertices }, (_, k) => {
    const turn = (2 * Math.PI * k) / vertices;
    const radius = radiusAt(turn);
    return [x + radius * Math.cos(turn), y + radius * Math.sin(turn)];
  });
}

/** A Weierstrass function, rough down to the spacing of the vertices. */
function coastline(vertices) {
  const radiusAt = (turn) => {
    let radius = 1;
    for (let waves = 3; waves < vertices / 2; waves *= 2) {
      radius += 0.5 * waves ** -0.9 * Math.sin(waves * (turn + waves));
    }
    return radius;
  };
  return [ring(vertices, radiusAt)];
}

/** A square plate with holes of ten sides. */
function holes(vertices) {
  const count = vertices / 10;
  const side = Math.ceil(Math.sqrt(count));
  const plate = [0, 1, 2, 3].map((k) => [k % 3 ? side : 0, k > 1 ? side : 0]);
  const hole = (_, k) => ring(10, () => 0.3, (k % side) + 0.5, Math.floor(k / side) + 0.5);
  return [plate, ...Array.from({ length: count }, hole)];
}

export const outlines = {
  flower: (vertices) => [ring(vertices, (turn) => 1 + 0.2 * Math.cos(5 * turn))],
  coastline,
  holes,
};
