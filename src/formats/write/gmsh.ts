// Gmsh's format 4.1, in ASCII. Each name is a physical group, and each set of names an entity.
import { boxAround } from "../../geometry/box.js";
import type { Point } from "../../geometry/curve.js";
import type { Mesh } from "../../mesh/mesh.js";
import { encodeLines } from "./lines.js";
import { type Nodes, nodesOf } from "./nodes.js";
import { type Kind, labelsOf, tagsFor } from "./tags.js";

/** By order, then by dimension. */
const TYPES = { 1: [15, 1, 2], 2: [15, 8, 9] };

interface Entity {
  readonly dimension: number;
  readonly tag: number;
  readonly groups: readonly number[];
  /** The nodes of each. */
  readonly elements: readonly (readonly number[])[];
}

export const writeGmsh = (mesh: Mesh): Uint8Array => encodeLines(linesOf(mesh));

function* linesOf(mesh: Mesh): Generator<string> {
  const nodes = nodesOf(mesh);
  const parts = [partOf(mesh, nodes, "boundary"), partOf(mesh, nodes, "region")];
  const names = parts.flatMap((part) => part.names);
  const entities = parts.flatMap((part) => part.entities);
  yield "$MeshFormat\n4.1 0 8\n$EndMeshFormat";
  if (names.length > 0) yield `$PhysicalNames\n${names.length}\n${names.join("\n")}\n$EndPhysicalNames`;

  yield "$Entities";
  yield [0, 1, 2, 3]
    .map((wanted) => entities.filter(({ dimension }) => dimension === wanted).length)
    .join(" ");
  for (const entity of entities) {
    const { dimension, tag } = entity;
    // meshio wants a group on every entity or on none. The group 0 stands for none.
    const groups = entity.groups.length === 0 && names.length > 0 ? [0] : entity.groups;
    const [x0, y0, x1, y1] = boxAround(pointsOf(entity, nodes));
    const membership = [groups.length, ...groups].join(" ");
    yield dimension === 0
      ? `${tag} ${x0} ${y0} 0 ${membership}`
      : `${tag} ${x0} ${y0} 0 ${x1} ${y1} 0 ${membership} 0`;
  }
  yield "$EndEntities";

  const { points } = nodes;
  const count = points.length / 3;
  yield `$Nodes\n1 ${count} 1 ${count}\n${mesh.dimension} 1 0 ${count}`;
  for (let i = 1; i <= count; i++) yield String(i);
  for (let i = 0; i < points.length; i += 3) yield `${points[i]} ${points[i + 1]} 0`;
  yield "$EndNodes";

  const total = entities.reduce((sum, { elements }) => sum + elements.length, 0);
  yield `$Elements\n${entities.length} ${total} 1 ${total}`;
  let number = 0;
  for (const { dimension, tag, elements } of entities) {
    yield `${dimension} ${tag} ${TYPES[nodes.order][dimension]} ${elements.length}`;
    for (const element of elements) yield `${++number} ${element.map((node) => node + 1).join(" ")}`;
  }
  yield "$EndElements";
}

/** The cells or the named facets, with their lines for $PhysicalNames. */
function partOf(mesh: Mesh, nodes: Nodes, kind: Kind): { names: string[]; entities: Entity[] } {
  const dimension = kind === "region" ? mesh.dimension : mesh.dimension - 1;
  const labels = labelsOf(mesh, kind).filter(({ tag }) => tag > 0 || kind === "region");
  const names = [...new Set(labels.flatMap((label) => label.names))];
  const tags = tagsFor(
    kind,
    names.map((name) => [name]),
  );
  const tagOf = new Map(names.map((name, i) => [name, tags[i]]));
  const entities = labels.flatMap((label) => {
    const groups = label.names.flatMap((name) => tagOf.get(name) ?? []);
    const elements = label.members.map((i) =>
      kind === "region" ? nodes.ofCell(i) : nodes.ofFacet(mesh.facets[i]),
    );
    return (dimension === 0 ? elements.map((point) => [point]) : [elements]).map((own) => ({
      groups,
      elements: own,
    }));
  });
  return {
    names: names.map((name, i) => `${dimension} ${tags[i]} "${name.replace(/["\r\n]/g, "_")}"`),
    entities: entities.map((entity, i) => ({ ...entity, dimension, tag: i + 1 })),
  };
}

function* pointsOf({ elements }: Entity, { points }: Nodes): Generator<Point> {
  for (const element of elements) for (const node of element) yield [points[3 * node], points[3 * node + 1]];
}
