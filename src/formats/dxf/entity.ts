import { InputError } from "../../errors.js";
import type { Vector } from "./frame.js";
import type { Group } from "./groups.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The groups from one with the code 0 to the next: an entity, an entry of a table, or a marker. */
export class Entity {
  /** The vertices of a POLYLINE. */
  readonly vertices: Entity[] = [];

  constructor(
    readonly type: string,
    readonly file: string,
    readonly line?: number,
    readonly groups: Group[] = [],
  ) {}

  has(code: number): boolean {
    return this.groups.some((group) => group.code === code);
  }

  text(code: number, otherwise = ""): string {
    const value = this.groups.find((group) => group.code === code)?.value || otherwise;
    return value.replace(/\\U\+([\da-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  }

  /** Without a default, the group is required. */
  number(code: number, otherwise?: number): number {
    const group = this.groups.find((other) => other.code === code);
    if (group) return this.parse(group);
    if (otherwise === undefined) throw this.error(`the ${this.type} lacks its group ${code}`);
    return otherwise;
  }

  numbers(code: number): number[] {
    return this.groups.filter((group) => group.code === code).map((group) => this.parse(group));
  }

  /** Whether one of these bits is set in the flags. */
  flag(bits: number): boolean {
    return (this.number(70, 0) & bits) !== 0;
  }

  /** The point whose x has this code. */
  point(code: number, otherwise?: Vector): Vector {
    const [x, y, z = 0] = otherwise ?? [];
    return [this.number(code, x), this.number(code + 10, y), this.number(code + 20, z)];
  }

  /** A part for each group with this code, up to the next. The group `countCode` may say how many to expect. */
  split(code: number, countCode: number): Entity[] {
    const parts: Entity[] = [];
    for (const group of this.groups) {
      if (group.code === code) parts.push(new Entity(this.type, this.file, group.line));
      parts.at(-1)?.groups.push(group);
    }
    const count = this.number(countCode, 0);
    if (count > 0 && count !== parts.length) {
      throw this.error(`the ${this.type} announces ${count} points, but has ${parts.length}`);
    }
    return parts;
  }

  error(cause: string, hint?: string, line = this.line): InputError {
    return new InputError(cause, { hint, position: { file: this.file, line } });
  }

  private parse({ code, value, line }: Group): number {
    if (NUMBER.test(value) && Math.abs(Number(value)) < 1e100) return Number(value);
    throw this.error(
      `expected a number in group ${code} of the ${this.type}, but found ${JSON.stringify(value.slice(0, 30))}`,
      /\d,\d/.test(value) ? "Write decimals with a point." : undefined,
      line,
    );
  }
}
