import { Rule, standardRule } from "./quadrature.js";

/** By degree, rows of a weight and two barycentric coordinates. Each stands for all their permutations. */
const ORBITS: Record<number, readonly (readonly number[])[]> = {
  4: [
    [0.22338158967801147, 0.4459484909159649, 0.4459484909159649],
    [0.10995174365532187, 0.09157621350977074, 0.09157621350977074],
  ],
  8: [
    [0.14431560767778717, 1 / 3, 1 / 3],
    [0.09509163426728462, 0.4592925882927232, 0.4592925882927232],
    [0.10321737053471824, 0.1705693077517602, 0.1705693077517602],
    [0.03245849762319808, 0.05054722831703098, 0.05054722831703098],
    [0.027230314174434993, 0.008394777409957605, 0.2631128296346381],
  ],
};

function ruleOf(orbits: readonly (readonly number[])[]): Rule {
  const rows = orbits.flatMap(([weight, a, b]) => {
    const c = 1 - a - b;
    const all = [a, b, b, c, c, a, b, a, c, b, a, c];
    const count = a === 1 / 3 ? 1 : a === b ? 3 : 6;
    return Array.from({ length: count }, (_, i) => ({ weight, point: all.slice(2 * i, 2 * i + 2) }));
  });
  return new Rule(
    rows.flatMap(({ point }) => point),
    rows.map(({ weight }) => weight / 2),
  );
}

const symmetric = new Map(Object.entries(ORBITS).map(([degree, orbits]) => [Number(degree), ruleOf(orbits)]));

/** Like `standardRule`, but with a third fewer points where a symmetric rule is at hand (Dunavant 1985). */
export const leanRule = (dimension: 1 | 2, degree: number, side = -1): Rule =>
  (dimension === 2 && side < 0 && symmetric.get(degree)) || standardRule(dimension, degree, side);
