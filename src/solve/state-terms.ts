import type { Assembler } from "../fem/assemble.js";
import { Coefficient } from "../fem/coefficient.js";
import { lumpedRule } from "../fem/quadrature.js";
import { type Jet, Samples } from "../fem/samples.js";
import type { LagrangeSpace, Operator } from "../fem/space.js";
import { leanRule } from "../fem/symmetric-rules.js";
import { type Batch, compileBatch } from "../formula/compile.js";
import { type Expression, isZero, namesIn, print, symbol } from "../formula/expression.js";
import { derivativeName, NORMAL } from "../formula/symbols.js";
import type { State } from "../time/system.js";
import { operatorsOf } from "./discretisation.js";
import type { LoadTerm } from "./weak-form.js";

/** ∫ formula · test(φ), or with `trial` a matrix. The formula may hold the unknowns, their gradients and rates. */
export interface StateTerm extends LoadTerm {
  readonly trial?: Operator;
}

/** A state, with the rates that terms of storage read. */
export interface Moving extends State {
  readonly rate?: Float64Array;
}

const PLACES = ["x", "y", ...NORMAL];
const JET: readonly Operator[] = ["value", "dx", "dy"];

/** Code is shared by all meshes, so that it is optimised once. */
const compiled = new Map<string, Batch>();

function batchOf(formulas: readonly Expression[], names: readonly string[]): Batch {
  const key = `${names}:${formulas.map((e) => print(e)).join(";")}`;
  if (compiled.size > 200) compiled.clear();
  const batch = compiled.get(key) ?? compileBatch(formulas, names);
  compiled.set(key, batch);
  return batch;
}

/** Formulas of the state at the points of one zone. */
class Evaluation {
  readonly outputs: Float64Array[];
  readonly inputs: Float64Array[];
  readonly batch: Batch;
  private readonly fields: { offset: number; ofRate: boolean; jet: Jet }[];

  constructor(
    readonly samples: Samples,
    formulas: readonly Expression[],
    unknowns: readonly string[],
    size: number,
  ) {
    const room = (): Float64Array => new Float64Array(samples.count);
    const arrays = new Map(PLACES.map((name, i) => [name, samples.places[i]]));
    // What depends on the place alone is worked out once.
    const hoisted = (e: Expression): Expression => {
      if (e.kind !== "call" || e.name === "if") return e;
      const names = namesIn(e);
      if (names.length === 0 || !names.every((name) => PLACES.includes(name)))
        return { ...e, args: e.args.map(hoisted) };
      const name = `@${print(e)}`;
      if (!arrays.has(name))
        batchOf([e], PLACES)(samples.places, [arrays.set(name, room()).get(name) ?? room()], 0);
      return symbol(name);
    };
    const short = formulas.map(hoisted);
    const used = new Set(short.flatMap(namesIn));
    const arrayFor = (name: string): Float64Array | undefined =>
      used.has(name) ? arrays.set(name, room()).get(name) : undefined;
    this.fields = unknowns
      .flatMap((unknown, block) => [
        { offset: block * size, ofRate: false, jet: [...operatorsOf(unknown).keys()].map(arrayFor) },
        { offset: block * size, ofRate: true, jet: [arrayFor(derivativeName(unknown, "t"))] },
      ])
      .filter(({ jet }) => jet.some(Boolean));
    this.inputs = [...arrays.values()];
    this.outputs = formulas.map(room);
    this.batch = batchOf(short, [...arrays.keys()]);
  }

  /** Fills the outputs, and tells whether all are finite. */
  take({ t, u, rate }: Moving): boolean {
    for (const { offset, ofRate, jet } of this.fields) {
      if (!ofRate) this.samples.gather(u, offset, jet);
      else if (rate) this.samples.gather(rate, offset, jet);
      else jet[0]?.fill(0);
    }
    return this.batch(this.inputs, this.outputs, t);
  }
}

/** Terms that are taken at the same points. */
export interface Patch {
  readonly terms: readonly StateTerm[];
  readonly evaluation: Evaluation;
}

/** Takes terms at a fixed rule, which is exact for a cubic nonlinearity up to order 2, and for degree 2k + 2 always. */
export class Quadrature {
  private readonly samples = new Map<StateTerm["over"], Map<string, { zone: number; samples: Samples }[]>>();

  constructor(
    private readonly space: LagrangeSpace,
    private readonly assembler: Assembler,
    private readonly unknowns: readonly string[],
  ) {}

  patchesOf(terms: readonly StateTerm[]): Patch[] {
    const groups = new Map<readonly { zone: number; samples: Samples }[], StateTerm[]>();
    for (const term of terms)
      groups.set(this.samplesOf(term), [...(groups.get(this.samplesOf(term)) ?? []), term]);
    return [...groups].flatMap(([zones, group]) =>
      zones.flatMap(({ zone, samples }) => {
        const own = group
          .map((term) => ({
            ...term,
            formula: new Coefficient(term.formula, this.space.geometry).in(zone).formula,
          }))
          .filter(({ formula }) => !isZero(formula));
        const formulas = own.map(({ formula }) => formula);
        return own.length === 0
          ? []
          : [{ terms: own, evaluation: new Evaluation(samples, formulas, this.unknowns, this.space.size) }];
      }),
    );
  }

  /** Adds the terms to a vector. It tells whether they were finite; if not, the vector is spoilt. */
  vector(terms: readonly StateTerm[]): (out: Float64Array, state: Moving) => boolean {
    const patches = this.patchesOf(terms).map((patch) => ({ ...patch, jets: jetsOf(patch) }));
    return (out, state) =>
      patches.every(({ evaluation, jets }) => {
        if (!evaluation.take(state)) return false;
        for (const {
          block,
          jets: [jet],
        } of jets)
          evaluation.samples.scatter(out, block[0] * this.space.size, jet);
        return true;
      });
  }

  matrix(terms: readonly StateTerm[]): (out: Float64Array, state: Moving) => void {
    const patches = this.patchesOf(terms).map((patch) => ({ ...patch, jets: jetsOf(patch) }));
    return (out, state) => {
      for (const { evaluation, jets } of patches) {
        evaluation.take(state);
        for (const part of jets) evaluation.samples.addMatrix(out, this.assembler, part.block, part.jets);
      }
    };
  }

  private samplesOf({ over, quadrature }: StateTerm): { zone: number; samples: Samples }[] {
    const { space } = this;
    const { mesh, symmetry, cellCount } = space.geometry;
    const known = this.samples.get(over) ?? new Map();
    this.samples.set(over, known);
    if (known.has(quadrature ?? "")) return known.get(quadrature ?? "");
    const lists = new Map<number, number[]>();
    for (let i = 0; i < (over?.length ?? cellCount); i++) {
      const cell = over?.[i].cell ?? i;
      const key = 4 * mesh.zones[cell] + (over?.[i].side ?? -1) + 1;
      if (!lists.get(key)?.push(cell)) lists.set(key, [cell]);
    }
    const degree = Math.max(2 * space.order + 2, Math.min(8, 4 * space.order)) + symmetry;
    const made = [...lists].map(([key, cells]) => {
      const side = (key % 4) - 1;
      const rule =
        quadrature === "lumped" ? lumpedRule(mesh.dimension, side) : leanRule(mesh.dimension, degree, side);
      return { zone: key >> 2, samples: new Samples(space, Int32Array.from(cells), rule) };
    });
    known.set(quadrature ?? "", made);
    return made;
  }
}

/** The outputs of a patch, gathered by block. In a vector, there is one jet, by test; in a matrix one for each test. */
function jetsOf({ terms, evaluation }: Patch): { block: [number, number]; jets: Jet[] }[] {
  const parts: { block: [number, number]; jets: (Float64Array | undefined)[][] }[] = [];
  terms.forEach(({ row = 0, column = 0, test, trial }, i) => {
    const [a, b] = trial ? [JET.indexOf(test), JET.indexOf(trial)] : [0, JET.indexOf(test)];
    const fits = ({ block, jets }: (typeof parts)[number]): boolean =>
      block[0] === row && block[1] === column && !jets[a][b];
    if (!parts.some(fits)) parts.push({ block: [row, column], jets: [[], [], []] });
    const part = parts.find(fits);
    if (part) part.jets[a][b] = evaluation.outputs[i];
  });
  return parts;
}
