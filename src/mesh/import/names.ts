import type { Partition } from "../../geometry/partition.js";
import { showNode, tagName } from "./raw.js";
import { cellOf, next, type Triangles } from "./triangles.js";

/** The labels of the sides that the file's lines run along, by the lower slot of each edge. */
export function labelsOfLines(mesh: Triangles, welded: Partition): Map<number, number> {
  const { lines, labels, warn } = mesh.raw;
  const found = new Map<number, number>();
  const stray: number[] = [];
  for (let i = 0; i < lines.length; i += 3) {
    const [a, b] = [welded.find(lines[i]), welded.find(lines[i + 1])];
    const slot = Math.min(...[mesh.side(a, b), mesh.side(b, a)].filter((own) => own >= 0));
    if (slot === Infinity) stray.push(i);
    else found.set(slot, mesh.union(found.get(slot) ?? 0, lines[i + 2]));
  }
  if (stray.length > 0) {
    const [first] = stray;
    warn(
      `Lines that are no side of a cell were left out (${stray.length} in all, the first at ${showNode(mesh.points, lines[first])} in "${labels.names[lines[first + 2]][0]}").`,
    );
  }
  return found;
}

/**
 * The labels that markers of nodes give the boundary and the interfaces. A corner has the marker of only one of
 * its sides, so an edge of the boundary whose ends differ follows the end at which the outline turns less,
 * but never the end of an inner line.
 */
export function labelsOfMarkers(mesh: Triangles, markers: readonly number[]): Map<number, number> {
  const { points, vertices, nodes, twins, labels, raw } = mesh;
  const following = (slot: number): number => {
    let side = next(slot);
    while (twins[side] >= 0) side = next(twins[side]);
    return side;
  };
  const heading = (slot: number): number => {
    const [a, b] = [2 * vertices[slot], 2 * vertices[next(slot)]];
    return Math.atan2(points[b + 1] - points[a + 1], points[b] - points[a]);
  };
  const straightness = new Map<number, number>();
  for (const slot of mesh.rim())
    straightness.set(vertices[next(slot)], Math.cos(heading(following(slot)) - heading(slot)));
  const inner = new Set<number>();
  for (const v of nodes.subarray(0, vertices.length))
    if (markers[v] && !straightness.has(v)) inner.add(markers[v]);
  const found = new Map<number, number>();
  const guessed: number[] = [];
  twins.forEach((twin, slot) => {
    if (twin >= 0 && (twin < slot || labels[cellOf(twin)] === labels[cellOf(slot)])) return;
    const [first, second] = [markers[nodes[slot]], markers[nodes[next(slot)]]];
    if (first !== second && twin >= 0) return;
    if (first !== second) guessed.push(vertices[slot]);
    const [p, q] = [slot, next(slot)].map((end) => straightness.get(vertices[end]) ?? 0);
    const choices = p >= q ? [first, second] : [second, first];
    const marker = first === second ? first : (choices.find((own) => !inner.has(own)) ?? 0);
    if (marker !== 0) found.set(slot, raw.labels.of([tagName(1, marker)]));
  });
  if (guessed.length > 0) {
    raw.warn(
      `The names of edges between nodes with different markers were guessed (${guessed.length} in all, the first at ${showNode(points, guessed[0])}). An .edge file (triangle -e) settles this.`,
    );
  }
  return found;
}
