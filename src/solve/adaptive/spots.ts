// Two runs whose quadrature both misses a narrow spot would agree on a wrong answer. So the formulas are searched,
// and the mesh is refined until it sees them. From there on, the roughness of the solution guides it.
import { shown } from "../../errors.js";
import { Coefficient } from "../../fem/coefficient.js";
import { Geometry, Points } from "../../fem/geometry.js";
import {
  type Extreme,
  type Patch,
  Profile,
  patchOf,
  type Site,
  touch,
  type View,
} from "../../fem/profile.js";
import { dependsOn, type Expression, print } from "../../formula/expression.js";
import type { Interval } from "../../formula/interval.js";
import { factorsOf, profilesOf } from "../../formula/profiles.js";
import type { Mesh } from "../../mesh/mesh.js";
import { type Condition, wholeFormula } from "../../problem/boundary.js";
import { formulasOf } from "../../problem/equation.js";
import type { Model } from "../../problem/model.js";
import { placeOf } from "../event.js";
import { applyConditions } from "../meshing.js";
import type { Refiner } from "./refiner.js";

/** By dimension, the most cells that may be added to see a spot, and to integrate it well once it is seen. */
const MAX_CELLS = { hidden: { 1: 4000, 2: 10_000 }, rough: { 1: 2000, 2: 1500 } };
const MAX_ROUNDS = 100;
/** Two rules may differ by this part of the threshold. */
const ACCURACY = 0.2;
/** A jump that stays, and is hidden in more cells than this, runs along a line. Quadrature follows those. */
const POINTLIKE = 12;
/** Below this part of the range, what is hidden beside a cell that sees it is only its tail. */
const TAIL = 0.2;
const ALWAYS: Interval = [0, Infinity];
const AXES = ["x", "y"];

/** A profile of the data, with what has been learnt about it. */
interface Subject {
  readonly profile: Profile;
  readonly zone: number;
  /** Without it, the cells of the zone. */
  readonly on?: Condition | "facets";
  readonly during: Interval;
  /** The range of the values met so far. */
  range: Interval;
  /** Whether it has been found hidden. No other is refined for. */
  narrow: boolean;
  /** Sites that are known to be fine enough, by their middles. */
  readonly settled: Set<string>;
}

/** `hidden`: the points miss a peak. `jump`: they miss a piece between jumps. `rough`: they integrate it badly. */
interface Fault {
  readonly kind: "hidden" | "jump" | "rough";
  readonly cell: number;
  readonly peak?: Extreme;
}

type Place = Site & Patch;

const widthOf = ([low, high]: Interval): number => Math.max(0, high - low);

function subjectsOf(model: Model, mesh: Mesh): Subject[] {
  const geometry = new Geometry(mesh, 1);
  const { time, until, equations, conditions, quantities } = model;
  const reported: Interval =
    time && !time.saved && !time.spacing && !until.length ? [time.end, time.end] : ALWAYS;
  const data: (Pick<Subject, "on" | "during"> & { formula: Expression })[] = [
    ...equations.flatMap(formulasOf).map((formula) => ({ formula, during: ALWAYS })),
    ...conditions.map((on) => ({ formula: wholeFormula(on), on, during: ALWAYS })),
    ...[...quantities.values()].flatMap((quantity) => {
      const named = quantity.kind === "integral" && (quantity.over || quantity.onBoundary);
      const inside = { formula: quantity.of, during: dependsOn(quantity.of, "t") ? reported : ALWAYS };
      return quantity.kind === "point"
        ? []
        : named
          ? [inside, { ...inside, on: "facets" as const }]
          : [inside];
    }),
    ...equations.map(({ initial }) => ({ formula: initial.formula, during: [0, 0] as const })),
  ];
  const subjects = new Map<string, Subject>();
  for (const { formula, on, during } of data) {
    if (!dependsOn(formula, ...AXES) || (on && mesh.dimension === 1)) continue;
    const coefficient = new Coefficient(formula, geometry);
    for (const zone of mesh.zoneNames.keys())
      for (const e of profilesOf(coefficient.in(zone).formula, AXES)) {
        const key = [print(e), zone, typeof on === "object" ? conditions.indexOf(on) : on].join();
        if (!subjects.has(key)) subjects.set(key, subjectOf(e, { zone, on, during }));
      }
  }
  return [...subjects.values()];
}

const subjectOf = (
  e: Expression,
  { zone, on, during }: Pick<Subject, "zone" | "on" | "during">,
): Subject => ({
  profile: new Profile(e),
  zone,
  on,
  during,
  range: [Infinity, -Infinity],
  narrow: false,
  settled: new Set(),
});

/** One look at one mesh. */
class Scan {
  private readonly points: Points;
  private readonly places = new Map<Subject["on"], Place[]>();
  /** The degree of the rule for a load. */
  private readonly degree: number;

  constructor(private readonly refiner: Refiner) {
    const { order } = refiner.model.space;
    this.points = new Points(new Geometry(refiner.mesh, order));
    this.degree = 2 * order + 2;
  }

  private placesOf({ on, zone }: Subject): Place[] {
    const { mesh, model } = this.refiner;
    const sites = (): readonly Site[] => {
      if (!on) return Array.from(mesh.zones, (_, cell) => ({ cell, side: -1 }));
      if (on === "facets") return mesh.facets;
      return applyConditions(model, mesh).flatMap((c) => (c.place === on.place ? c.facets : []));
    };
    const places =
      this.places.get(on) ??
      sites().map(({ cell, side }) => ({ cell, side, ...patchOf(this.points, { cell, side }) }));
    this.places.set(on, places);
    return places.filter(({ cell }) => mesh.zones[cell] === zone);
  }

  /** Undefined if the profile has a pole. */
  faults(subject: Subject, window: Interval): Fault[] | undefined {
    const places = this.placesOf(subject);
    const widths = places.map((place) => subject.profile.width(place, window));
    if (!widths.every(Number.isFinite)) return undefined;
    const { narrow, settled } = subject;
    const faults: Fault[] = [];
    // The highest peak comes first, and gives the scale for the rest.
    for (const i of [...places.keys()].sort((p, q) => widths[q] - widths[p])) {
      if (widths[i] <= this.floorOf(subject)) break;
      const key = places[i].middle.join();
      const fault = settled.has(key) ? undefined : this.faultAt(subject, places[i], window, places);
      if (fault) faults.push(fault);
      else settled.add(key);
    }
    if (narrow === subject.narrow) return faults;
    settled.clear();
    return this.faults(subject, window);
  }

  /** A variation below this does not count. */
  private floorOf({ range }: Subject): number {
    const rounding = 1e-11 * Math.max(0, range[1], -range[0]);
    return Math.max(Math.min(1e-3, this.refiner.threshold) * widthOf(range), rounding, 1e-100);
  }

  private faultAt(
    subject: Subject,
    place: Place,
    window: Interval,
    all: readonly Place[],
  ): Fault | undefined {
    const { points, degree } = this;
    const { profile } = subject;
    const { cell } = place;
    const include = (low: number, high: number): void => {
      subject.range = [Math.min(subject.range[0], low), Math.max(subject.range[1], high)];
    };
    const middle = (window[0] + window[1]) / 2;
    const first = profile.view(points, place, degree, middle);
    include(first.low, first.high);
    const views = new Map([[middle, first]]);
    for (const sign of [1, -1]) {
      const peak = profile.extreme(points, place, window, sign, first, this.floorOf(subject));
      if (!peak) continue;
      include(peak.value, peak.value);
      const view = views.get(peak.t) ?? profile.view(points, place, degree, peak.t);
      views.set(peak.t, view);
      if (!this.misses(subject, view, peak)) continue;
      // The edge of a plateau may lie beyond the last point. The cells around see that plateau.
      const jump = view.branch !== profile.branchAt(...peak.at, peak.t);
      const sees = (other: Place): boolean =>
        touch(other, place) && !this.misses(subject, profile.view(points, other, degree, peak.t), peak, view);
      const tail = Math.max(peak.value - view.high, view.low - peak.value) < TAIL * widthOf(subject.range);
      if ((jump || tail || !subject.narrow) && all.some(sees)) continue;
      subject.narrow ||= !jump;
      return { kind: jump ? "jump" : "hidden", cell, peak };
    }
    const allowed = ACCURACY * this.refiner.threshold * widthOf(subject.range);
    const rough = [...views.values()].some(({ gap, branch }) => branch !== undefined && gap > allowed);
    return subject.narrow && rough ? { kind: "rough", cell } : undefined;
  }

  /** Whether a peak stands out from a view. The tip of a cusp does not, since it holds nothing beside its flanks. */
  private misses(subject: Subject, view: View, { value, size }: Extreme, own = view): boolean {
    const spread = own.high - own.low;
    const beyond = Math.max(value - Math.max(view.high, own.high), Math.min(view.low, own.low) - value);
    const missed = Math.max(value - own.high, own.low - value);
    return beyond > Math.max(spread, missed / 2) + this.floorOf(subject) && beyond * size > 0.01 * spread;
  }
}

/** The narrow features of the data of one run. */
class Spots {
  private subjects: Subject[];
  private readonly baseCells: number;

  constructor(private readonly refiner: Refiner) {
    const { model, mesh } = refiner;
    const end = model.time?.end ?? 0;
    this.baseCells = mesh.zones.length;
    this.subjects = subjectsOf(model, mesh);
    if (this.subjects.length === 0) return;
    const scan = new Scan(refiner);
    // What the first mesh sees throughout the run, every finer one does.
    this.subjects = this.subjects.filter((subject) => {
      const window = [subject.during[0], Math.min(end, subject.during[1])] as const;
      if (subject.profile.moves && !Number.isFinite(window[1])) return true;
      return scan.faults(subject, subject.profile.moves ? window : [0, 0])?.length !== 0 || subject.narrow;
    });
  }

  get move(): boolean {
    return this.subjects.some(({ profile }) => profile.moves);
  }

  /** Refines until the mesh sees the data throughout a window of time. If it cannot, says why. */
  resolve(window: Interval): string | undefined {
    const { refiner } = this;
    const { dimension } = refiner.mesh;
    for (const { profile, settled } of this.subjects) if (profile.moves) settled.clear();
    for (let round = 0; this.subjects.length > 0; round++) {
      const faults = this.faults(window);
      const hidden = faults.filter(({ kind }) => kind === "hidden");
      const refine = (chosen: readonly Fault[], most: number): boolean => {
        const factors = new Float64Array(refiner.mesh.zones.length).fill(1);
        for (const { cell, kind } of chosen) factors[cell] = kind === "rough" ? 0.71 : dimension / 4;
        return chosen.length > 0 && round < MAX_ROUNDS && refiner.resize(factors, this.baseCells + most);
      };
      if (refine(hidden, MAX_CELLS.hidden[dimension]) || refine(faults, MAX_CELLS.rough[dimension])) continue;
      const peak = hidden[0]?.peak;
      if (!peak) break;
      const when = this.move ? ` and t = ${shown(peak.t)}` : "";
      return `the data have a peak near ${placeOf(peak.at.slice(0, dimension))}${when} that is too narrow for a mesh of ${refiner.mesh.zones.length} cells`;
    }
    return undefined;
  }

  private faults([from, to]: Interval): Fault[] {
    const scan = new Scan(this.refiner);
    const faults: Fault[] = [];
    const pending = this.subjects;
    this.subjects = [];
    for (const subject of pending) {
      const { profile, during } = subject;
      const window = [Math.max(from, during[0]), Math.min(to, during[1])] as const;
      const found = window[0] <= window[1] ? scan.faults(subject, window) : [];
      if (!found) {
        // Quadrature subdivides at a pole, but its other factors may still hide it.
        const factors = factorsOf(profile.formula).filter((e) => dependsOn(e, ...AXES));
        if (factors.length > 1) pending.push(...factors.map((e) => subjectOf(e, subject)));
        continue;
      }
      this.subjects.push(subject);
      const linear = !profile.moves && found.filter(({ kind }) => kind === "jump").length > POINTLIKE;
      for (const fault of found) if (!linear || fault.kind !== "jump") faults.push(fault);
    }
    return faults;
  }
}

const known = new WeakMap<Refiner, Spots>();

export function spotsOf(refiner: Refiner): Spots {
  const spots = known.get(refiner) ?? new Spots(refiner);
  known.set(refiner, spots);
  return spots;
}
