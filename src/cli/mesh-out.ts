// The formats of `caloric mesh --out`. Each writer is loaded only when it is needed.
import { parse } from "node:path";
import { InputError } from "../errors.js";
import type { Mesh } from "../mesh/mesh.js";
import { writeWhole } from "./files.js";
import { aligned } from "./terminal.js";

interface Writer {
  readonly ending: string;
  write(mesh: Mesh, title: string): Promise<string | Uint8Array>;
  /** What the user needs to know of the file. */
  remarks?(mesh: Mesh): Promise<string[]>;
}

/** The first ending that fits a name decides. */
const WRITERS: Readonly<Record<string, Writer>> = {
  freefem: {
    ending: ".freefem.msh",
    write: async (mesh) => (await import("../formats/write/freefem.js")).writeFreefem(mesh),
    async remarks(mesh) {
      const labels = (await import("../formats/write/freefem.js")).freefemLabels(mesh);
      return [
        ...aligned(
          labels
            .filter(([, tag]) => tag > 0)
            .map(([kind, tag, names]) => [kind, String(tag), names.join(", ")]),
        ),
        ...(mesh.facets.some(({ arc }) => arc) ? ["In this format, curved edges become straight."] : []),
      ];
    },
  },
  gmsh: { ending: ".msh", write: async (mesh) => (await import("../formats/write/gmsh.js")).writeGmsh(mesh) },
  vtu: {
    ending: ".vtu",
    write: async (mesh) => (await import("../formats/write/vtu.js")).writeMeshVtu(mesh),
  },
  svg: {
    ending: ".svg",
    write: async (mesh, title) => (await import("../plot/mesh-svg.js")).writeMeshSvg(mesh, title),
  },
  png: {
    ending: ".png",
    write: async (mesh, title) => (await import("../plot/mesh.js")).drawMesh(mesh, { title }),
  },
};

export interface OutOptions {
  readonly out?: string;
  readonly format?: string;
}

/** Checks the options at once. The function writes the file, and gives the lines that tell of it. */
export function meshSaver(file: string, { out, format }: OutOptions): (mesh: Mesh) => Promise<string[]> {
  if (out === undefined) {
    if (format !== undefined) throw new InputError("--format needs --out");
    return async () => [];
  }
  const [, writer] =
    Object.entries(WRITERS).find(([name, { ending }]) =>
      format === undefined ? out.toLowerCase().endsWith(ending) : name === format.toLowerCase(),
    ) ?? [];
  if (!writer) {
    const endings = Object.values(WRITERS).map(({ ending }) => ending);
    throw new InputError(`the format ${format === undefined ? `of ${out}` : `"${format}"`} is not known`, {
      hint: `End the name in one of ${endings.join(", ")}, or give --format with one of ${Object.keys(WRITERS).join(", ")}.`,
    });
  }
  return async (mesh) => {
    writeWhole(out, await writer.write(mesh, parse(file).name));
    return [`Wrote ${out}`, ...((await writer.remarks?.(mesh)) ?? [])];
  };
}
