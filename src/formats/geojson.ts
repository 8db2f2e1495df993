// Outlines in JSON: GeoJSON (RFC 7946), or bare lists of points, of rings or of polygons.

import { InputError } from "../errors.js";
import { distance } from "../geometry/arc.js";
import { showPoint } from "../geometry/box.js";
import type { Point } from "../geometry/curve.js";
import type { DrawingLine, Figure } from "../geometry/shape.js";
import { checkNesting } from "../nesting.js";
import type { Reader, Source } from "./readers.js";
import { sidesOf } from "./rings.js";
import { decodeText } from "./text.js";

/** A value of the file, and the way to it. */
interface Node {
  readonly value: unknown;
  readonly path: string;
}

interface Names {
  readonly region: readonly string[];
  readonly boundary: readonly string[];
}

const UNNAMED: Names = { region: [], boundary: [] };

export const readJsonFile: Reader = (source) => {
  const root = { value: parseJson(decodeText(source.bytes), source.file), path: "" };
  const outlines = new Outlines(source);
  if (Array.isArray(root.value)) outlines.addLists(root);
  else outlines.addObject(root, UNNAMED);
  const figures = outlines.finish();
  const system = member(root, "crs").value;
  const geographic = !system || /CRS84|4326|4269|4258/.test(JSON.stringify(system));
  if (!Array.isArray(root.value) && geographic && outlines.withinGlobe) {
    source.warn(
      "The coordinates look like longitude and latitude. They are taken as written, so lengths are in degrees; project the map for true lengths.",
    );
  }
  return { kind: "figures", figures };
};

function parseJson(text: string, file: string): unknown {
  if (!text.trim()) throw new InputError("the file is empty", { position: { file } });
  try {
    const value: unknown = JSON.parse(text);
    checkNesting(value, { position: { file } });
    return value;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const message = error instanceof Error ? error.message : String(error);
    const offset = /end of/i.test(message) ? text.length : Number(/position (\d+)/.exec(message)?.[1]);
    const line = offset >= 0 ? text.slice(0, offset).trimEnd().split("\n").length : undefined;
    const cause =
      offset >= text.trimEnd().length
        ? "the JSON ends too early, so the file may be cut short"
        : `the file is not valid JSON: ${message.replace(/( in JSON)? at position.*|, \S*".*/s, "")}`;
    throw new InputError(cause, { position: { file, line } });
  }
}

function member({ value, path }: Node, key: string): Node {
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  const found = entries.find(([own]) => own === key) ?? entries.find(([own]) => own.toLowerCase() === key);
  return { value: found?.[1], path: path ? `${path}.${key}` : key };
}

/** A feature's name and id. A whole number is a tag, as in a mesh file. */
function namesOf(feature: Node): Names {
  const properties = member(feature, "properties");
  const labels = [member(properties, "name"), member(feature, "id"), member(properties, "id")].flatMap(
    ({ value }) => (typeof value === "string" || typeof value === "number" ? String(value).trim() || [] : []),
  );
  const tagged = (prefix: string) =>
    [...new Set(labels)].map((label) => label.replace(/^\d+$/, `${prefix}$&`));
  return { region: tagged("region"), boundary: tagged("boundary") };
}

class Outlines {
  withinGlobe = true;
  private readonly polygons: Figure[] = [];
  private readonly closedLines: DrawingLine[][] = [];
  private readonly openEnds: Point[] = [];
  private readonly heights = new Set<unknown>();
  /** The first path of each warning. */
  private readonly notes = new Map<string, string>();

  constructor(private readonly source: Source) {}

  addLists(root: Node): void {
    let depth = 0;
    for (let value = root.value; Array.isArray(value); value = value[0]) depth++;
    if (depth <= 2) this.addPolygon([root], UNNAMED);
    else
      for (const rings of depth === 3 ? [root] : this.items(root))
        this.addPolygon(this.items(rings), UNNAMED);
  }

  addObject(node: Node, names: Names): void {
    const { value: type } = member(node, "type");
    const coordinates = member(node, "coordinates");
    const parts = () => (String(type).startsWith("Multi") ? this.items(coordinates) : [coordinates]);
    if (type === "FeatureCollection" || type === "GeometryCollection") {
      const list = member(node, type === "FeatureCollection" ? "features" : "geometries");
      for (const item of this.items(list)) this.addObject(item, names);
    } else if (type === "Feature") {
      const geometry = member(node, "geometry");
      if (geometry.value !== null) this.addObject(geometry, namesOf(node));
    } else if (type === "Polygon" || type === "MultiPolygon") {
      for (const rings of parts()) this.addPolygon(this.items(rings), names, true);
    } else if (type === "LineString" || type === "MultiLineString") {
      for (const points of parts().map((part) => this.points(part))) {
        if (isClosed(points)) this.closedLines.push(sidesOf(points, names.boundary));
        else this.openEnds.push(...points.slice(-1));
      }
    } else if (type === "Point" || type === "MultiPoint") {
      this.note("Points are left out", node);
    } else {
      const found = typeof type === "string" ? `has the type "${type}"` : 'has no "type"';
      throw this.error(
        `${node.path || "the JSON"} ${found}, so it is not GeoJSON`,
        "Give GeoJSON, or a list of rings of [x, y].",
      );
    }
  }

  /** The polygons; without any, what the closed lines enclose. */
  finish(): Figure[] {
    const { polygons, closedLines, openEnds, source } = this;
    if (polygons.length === 0 && closedLines.length === 0) {
      const open = openEnds.length > 0 ? `: the outline is open at ${showPoint(openEnds[0])}` : "";
      throw this.error(`the file has no polygon and no closed line${open}`);
    }
    for (const [sentence, path] of this.notes) source.warn(`${sentence}${path && ` (first at ${path})`}.`);
    if (this.heights.size > 1) source.warn("The third coordinates vary, and are left out.");
    if (openEnds.length > 0)
      source.warn(`Open lines are left out; the first ends at ${showPoint(openEnds[0])}.`);
    if (polygons.length === 0) return [{ loops: closedLines, rule: "nested", names: [] }];
    if (closedLines.length > 0) source.warn("Closed lines are left out, since the file has polygons.");
    return polygons;
  }

  private addPolygon(rings: readonly Node[], names: Names, mustClose = false): void {
    const loops = rings.flatMap((ring, i) => {
      const points = this.points(ring);
      const sides = sidesOf(points, names.boundary);
      if (sides.length < 3) {
        if (i === 0)
          throw this.error(`the outline ${ring.path} has fewer than three points`.replace("  ", " "));
        this.note("Holes of fewer than three points are left out", ring);
        return [];
      }
      if (mustClose && !isClosed(points)) this.note("Open rings are closed by a straight line", ring);
      return [sides];
    });
    if (loops.length > 0) this.polygons.push({ loops, rule: "rings", names: names.region });
  }

  private points(node: Node): Point[] {
    return this.items(node).map(({ value, path }): Point => {
      if (
        !Array.isArray(value) ||
        value.length < 2 ||
        value.length > 4 ||
        !value.slice(0, 2).every(Number.isFinite)
      )
        throw this.error(`expected a point [x, y] at ${path}, but found ${shown(value)}`);
      const [x, y, z] = value;
      this.heights.add(z ?? 0);
      this.withinGlobe &&= Math.abs(x) <= 360 && Math.abs(y) <= 90;
      return [x, y];
    });
  }

  private items({ value, path }: Node): Node[] {
    if (!Array.isArray(value)) throw this.error(`expected a list at ${path}, but found ${shown(value)}`);
    return value.map((item: unknown, i) => ({ value: item, path: `${path}[${i}]` }));
  }

  private note(sentence: string, { path }: Node): void {
    if (!this.notes.has(sentence)) this.notes.set(sentence, path);
  }

  private error(cause: string, hint?: string): InputError {
    return new InputError(cause, { hint, position: { file: this.source.file } });
  }
}

const isClosed = (points: readonly Point[]): boolean =>
  points.length > 3 && distance(points[0], points[points.length - 1]) === 0;

const shown = (value: unknown): string => JSON.stringify(value)?.slice(0, 40) ?? "nothing";
