// The readers of mesh files. Each fills a raw mesh, from which one builder makes ours.
import { InputError } from "../../errors.js";
import { buildMesh } from "../../mesh/import/build.js";
import { RawMesh } from "../../mesh/import/raw.js";
import { extensionOf, type Reader, type Source } from "../readers.js";
import { readFreeFem } from "./freefem.js";
import { GmshReader } from "./gmsh.js";
import { readMedit } from "./medit.js";
import { narrowed, Scanner } from "./scanner.js";
import { readTriangle } from "./triangle.js";
import { readLegacyVtk } from "./vtk-legacy.js";
import { readVtu } from "./vtk-xml.js";

function scannerOf({ bytes, file }: Source, comments: boolean): Scanner {
  const scan = new Scanner(narrowed(bytes), file, comments);
  if (!scan.more()) throw scan.error("the file is empty");
  return scan;
}

const reader =
  (read: (scan: Scanner, raw: RawMesh) => void, comments = false): Reader =>
  (source) => {
    const raw = new RawMesh(source.file, source.warn);
    read(scannerOf(source, comments), raw);
    return { kind: "mesh", mesh: buildMesh(raw) };
  };

export const readMshFile = reader((scan, raw) => {
  const first = scan.peek();
  if (first.startsWith("$")) new GmshReader(scan, raw).read();
  else if (/^\d+$/.test(first)) readFreeFem(scan, raw);
  else {
    throw scan.error(
      "this is neither a Gmsh nor a FreeFEM mesh",
      "The first starts with $MeshFormat, and the second with three counts.",
    );
  }
});

export const readMeditFile = reader(readMedit, true);

export const readVtkFile = reader((scan, raw) =>
  (scan.peek().startsWith("<") ? readVtu : readLegacyVtk)(scan, raw),
);

export const readTriangleFiles: Reader = async (source) => {
  const named = (extension: string): Source | Promise<Source> =>
    extensionOf(source.file) === extension ? source : source.companion(extension);
  const [nodes, elements] = [await named("node"), await named("ele")];
  const edges = await source.companion("edge").catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
  const raw = new RawMesh(elements.file, source.warn);
  readTriangle(raw, scannerOf(nodes, true), scannerOf(elements, true), edges && scannerOf(edges, true));
  return { kind: "mesh", mesh: buildMesh(raw) };
};
