import type { Ending, Heading, Lattice, Still } from "../../src/film/film.js";
import type { Table } from "../../src/study/tables.js";
import type { Study, StudyOptions } from "../../src/study/types.js";
import type { Fault } from "../editor.js";
import type { Edit } from "../text/edits.js";
import type { Outline } from "../text/outline.js";

export type Files = ReadonlyMap<string, Uint8Array>;

/** A problem's text with the files that it may name. */
export interface Draft {
  readonly text: string;
  readonly files: Files;
}

export interface Checked extends Outline {
  readonly fault?: Fault;
  /** The method menu; empty in a steady problem. */
  readonly methods: readonly { readonly name: string; readonly summary: string }[];
  /** Those of the files that the problem names. */
  readonly named: readonly string[];
}

export interface Studied {
  readonly study: Study;
  readonly tables: readonly Table[];
  readonly downloads: Readonly<Record<"svg" | "csv" | "tex", string>>;
}

export interface Animation {
  readonly width: number;
  readonly height: number;
  /** Red, green, blue and alpha bytes, and the milliseconds for which they stand. */
  readonly frames: readonly { readonly data: Uint8ClampedArray<ArrayBuffer>; readonly delay: number }[];
}

/** What a worker can be asked, and what it answers. */
export interface Jobs {
  check(draft: Draft): Checked;
  edit(input: { text: string; edit: Edit }): string;
  /** A problem for an outline that came without one. */
  starter(input: { name: string; files: Files }): string;
  /** `wary` refuses large work. */
  solve(input: Draft & { wary: boolean }): Ending;
  study(input: Draft & { title: string; options: Omit<StudyOptions, "onProgress" | "directory"> }): Studied;
  thumbnail(input: Draft & { width: number; height: number }): ImageBitmap;
  gif(animation: Animation): ArrayBuffer;
}

/** What a job tells on the way. A still lies on the lattice that was sent last. */
export type News =
  | { readonly kind: "progress"; readonly fraction: number }
  | { readonly kind: "heading"; readonly heading: Heading }
  | { readonly kind: "lattice"; readonly lattice: Lattice }
  | { readonly kind: "still"; readonly still: Omit<Still, "lattice"> };

export type Reply =
  | News
  | { readonly kind: "done"; readonly output: unknown }
  | { readonly kind: "fault"; readonly fault: Fault };
