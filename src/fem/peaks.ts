import { CellMap } from "./cell-map.js";
import { Relief } from "./relief.js";
import type { LagrangeSpace } from "./space.js";

export { summits } from "./summits.js";

export interface Peak {
  readonly value: number;
  /** [x] or [x, y]. */
  readonly point: readonly number[];
}

/** The largest value of sign·u_h over the closed domain, between the nodes too. */
export function highest(space: LagrangeSpace, u: Float64Array, sign: 1 | -1): Peak {
  const { geometry, element, nodes, size } = space;
  let node = 0;
  let level = sign * u[0];
  for (let i = 1; i < size; i++) {
    if (sign * u[i] > level) {
      level = sign * u[i];
      node = i;
    }
  }
  let point = element.dimension === 1 ? [nodes[node]] : [nodes[2 * node], nodes[2 * node + 1]];
  if (space.order === 1) return { value: level, point };

  const relief = Relief.of(element);
  let map: CellMap | undefined;
  let excess = Number.MIN_VALUE;
  for (let cell = 0; cell < geometry.cellCount; cell++) {
    const top = relief.load(space, u, sign, level, cell, excess) && relief.top(excess);
    if (!top) continue;
    map ??= new CellMap(geometry);
    excess = top.value;
    point = map.move(cell, top.xi, top.eta).point();
  }
  return { value: map ? level + excess : level, point };
}
