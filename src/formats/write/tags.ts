// Files know regions and boundaries by number.
import type { Mesh } from "../../mesh/mesh.js";

export type Kind = "region" | "boundary";

/** The cells or facets that bear exactly the same names. */
export interface Label {
  /** 0 for those without a name. */
  readonly tag: number;
  readonly names: readonly string[];
  /** Indices of cells, or of facets. */
  readonly members: readonly number[];
}

/** A number for each list of names: 3 for one with `boundary3` or `region3`, and else the least that is free. */
export function tagsFor(kind: Kind, lists: readonly (readonly string[])[]): number[] {
  const numbered = new RegExp(`^${kind}([1-9]\\d{0,9})$`);
  const wishes = lists.map((names) =>
    names.map((name) => Number(numbered.exec(name)?.[1])).filter((tag) => tag < 2 ** 31),
  );
  const reserved = new Set(wishes.flat());
  const taken = new Set<number>();
  const tags = lists.map(() => 0);
  let free = 1;
  for (const i of [...lists.keys()].sort((a, b) => lists[a].length - lists[b].length)) {
    if (lists[i].length === 0) continue;
    while (reserved.has(free)) free++;
    tags[i] = wishes[i].find((tag) => !taken.has(tag)) ?? free++;
    taken.add(tags[i]);
  }
  return tags;
}

/** In the order of their tags. */
export function labelsOf({ zones, zoneNames, facets }: Mesh, kind: Kind): Label[] {
  const lists = kind === "region" ? zoneNames : facets.map(({ names }) => names);
  const keys = lists.map((names) => JSON.stringify(names.toSorted()));
  const groups = new Map<string, { names: readonly string[]; members: number[] }>();
  (kind === "region" ? zones : [...facets.keys()]).forEach((list, member) => {
    if (!groups.has(keys[list])) groups.set(keys[list], { names: lists[list], members: [] });
    groups.get(keys[list])?.members.push(member);
  });
  const all = [...groups.values()];
  const tags = tagsFor(
    kind,
    all.map(({ names }) => names),
  );
  return all.map((group, i) => ({ ...group, tag: tags[i] })).sort((a, b) => a.tag - b.tag);
}

/** The tag of each member. */
export function memberTags(labels: readonly Label[]): Int32Array {
  const tags = new Int32Array(labels.reduce((sum, { members }) => sum + members.length, 0));
  for (const { tag, members } of labels) for (const member of members) tags[member] = tag;
  return tags;
}
