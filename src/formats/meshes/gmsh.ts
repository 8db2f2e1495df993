// Gmsh's MSH format in the versions 2 and 4.1, as text or binary.
import { type RawMesh, tagName } from "../../mesh/import/raw.js";
import type { NumberType, Scanner } from "./scanner.js";
import { type Labeller, labeller } from "./tags.js";

interface ElementType {
  readonly corners: number;
  readonly order: number;
  readonly nodes: number;
}

/** The numbers of the types, by rising order. */
const family = (corners: number, types: number[], nodes: (order: number) => number) =>
  types.map((type, i): [number, ElementType] => [type, { corners, order: i + 1, nodes: nodes(i + 1) }]);

const TYPES = new Map([
  ...family(1, [15], () => 1),
  ...family(2, [1, 8, 26, 27, 28, 62, 63, 64, 65, 66], (k) => k + 1),
  ...family(3, [2, 9, 21, 23, 25, 42, 43, 44, 45, 46], (k) => ((k + 1) * (k + 2)) / 2),
  ...family(3, [2, 9, 20, 22, 24, 52, 53, 54, 55, 56], (k) => 3 * k),
  ...family(4, [3, 10, 36, 37, 38, 47, 48, 49, 50, 51], (k) => (k + 1) ** 2),
  ...family(4, [3, 16, 39, 40, 41, 57, 58, 59, 60, 61], (k) => 4 * k),
]);

const SOLIDS = {
  tetrahedra: [4, 11, 29, 30, 31, 32, 33, 71, 72, 73, 74, 75, 137],
  hexahedra: [5, 12, 17, 92, 93, 94, 95, 96, 97, 98, 99],
  prisms: [6, 13, 18, 90, 91, 106, 111],
  pyramids: [7, 14, 19, 118, 119, 120, 125],
};

export class GmshReader {
  private modern = false;
  private sizeType: NumberType = "Int32";
  /** Of the physical groups, by "dimension tag". */
  private readonly names = new Map<string, string[]>();
  /** Of the entities, by "dimension tag". */
  private readonly labels = new Map<string, number>();
  /** The index of each node, by its tag. */
  private readonly indices: (number | undefined)[] = [];
  private readonly element: number[] = [];

  constructor(
    private readonly scan: Scanner,
    private readonly raw: RawMesh,
  ) {}

  read(): void {
    const { scan } = this;
    if (scan.find("$PhysicalNames")) this.readNames();
    const seen = new Set<string>();
    for (scan.at = 0; scan.more(); ) {
      const section = scan.word();
      if (section === "$NOD") throw this.unsupported("1");
      if (!section.startsWith("$"))
        throw scan.error(
          `expected a section such as $Nodes, but found ${JSON.stringify(section.slice(0, 30))}`,
        );
      scan.line();
      scan.part = section;
      seen.add(section);
      const end = `$End${section.slice(1)}`;
      if (!this.readSection(section) && !scan.find(end)) throw scan.cutShort();
      if (!scan.more()) throw scan.cutShort();
      if (scan.word() !== end)
        throw scan.error(`expected ${end}`, "The file is cut short, or a count is wrong.");
    }
    if (!seen.has("$Elements")) throw scan.error("the file ends before $Elements", "It may be cut short.");
  }

  /** Tells whether the section is of use. */
  private readSection(section: string): boolean {
    if (section === "$MeshFormat") this.readFormat();
    else if (section === "$Entities") this.readEntities(false);
    else if (section === "$PartitionedEntities") this.readEntities(true);
    else if (section === "$Nodes" && this.modern) this.readNodeBlocks();
    else if (section === "$Nodes" || section === "$ParametricNodes") this.readNodes(section !== "$Nodes");
    else if (section === "$Elements" && this.modern) this.readElementBlocks();
    else if (section === "$Elements") this.readElements(labeller(this.raw, false, this.names));
    else return false;
    return true;
  }

  private unsupported(version: string): Error {
    return this.scan.error(
      `version ${version} of Gmsh's format is not supported`,
      "Save the mesh as version 4.1 or 2.2: gmsh FILE -save -format msh41.",
    );
  }

  private readFormat(): void {
    const { scan } = this;
    const [version, binary, size] = scan.row(3);
    this.modern = version === 4.1;
    if (!this.modern && Math.floor(version) !== 2) throw this.unsupported(version.toFixed(1));
    this.sizeType = size === 4 ? "Uint32" : "BigUint64";
    if (binary === 0) return;
    scan.line();
    scan.binary = true;
    scan.littleEndian = scan.bytes[scan.at] === 1;
    if (this.int() !== 1) throw scan.error("the mark of the byte order is damaged");
  }

  private readNames(): void {
    const { scan } = this;
    scan.part = scan.line();
    for (let left = scan.counted(scan.number()); left > 0; left--) {
      if (!scan.more()) throw scan.cutShort();
      const match = /^(?:(\d)\s+)?-?(\d+)\s+(?:"(.*)"|([^"]+))$/.exec(scan.line());
      if (!match) {
        scan.at--;
        throw scan.error('expected a physical name: dimension, tag, "name"', "The file may be cut short.");
      }
      const name = (match[3] ?? match[4]).trim();
      // Version 2.0 gives no dimension.
      for (const dimension of match[1] ?? "12") if (name) this.names.set(`${dimension} ${match[2]}`, [name]);
    }
  }

  private int(): number {
    return this.scan.value("Int32");
  }

  private size(): number {
    return this.scan.value(this.sizeType);
  }

  private count(): number {
    return this.scan.counted(this.size());
  }

  private readEntities(partitioned: boolean): void {
    const { scan } = this;
    const list = (): number[] => [...scan.values(this.size(), "Int32")];
    if (partitioned) {
      this.size();
      scan.values(2 * this.size(), "Int32");
    }
    for (const [dimension, count] of [0, 1, 2, 3].map(() => this.count()).entries()) {
      for (let i = 0; i < count; i++) {
        const tag = this.int();
        const parent = partitioned ? [this.int(), this.int(), list()][0] : dimension;
        scan.values(dimension === 0 ? 3 : 6, "Float64");
        const names = list()
          .map(Math.abs)
          .filter((group) => group > 0 && parent === dimension)
          .flatMap((group) => this.names.get(`${dimension} ${group}`) ?? tagName(dimension, group));
        if (dimension > 0) list();
        this.labels.set(`${dimension} ${tag}`, this.raw.labels.of([...new Set(names)]));
      }
    }
  }

  private addNode(tag: number): void {
    const { scan, raw, indices } = this;
    if (indices[tag] !== undefined) throw scan.error(`the node tag ${tag} is used twice`);
    indices[tag] = raw.nodes.length / 3;
    raw.nodes.push(scan.value("Float64"), scan.value("Float64"), scan.value("Float64"));
  }

  /** In version 2, the count that heads a section is always text. */
  private heading(): number {
    const count = this.scan.counted(this.scan.number());
    this.scan.line();
    return count;
  }

  private readNodes(parametric: boolean): void {
    for (let left = this.heading(); left > 0; left--) {
      this.addNode(this.int());
      if (!parametric) continue;
      const [dimension] = this.scan.values(2, "Int32");
      this.scan.values(dimension % 3, "Float64");
    }
  }

  private readNodeBlocks(): void {
    const { scan } = this;
    const [blocks] = scan.values(4, this.sizeType);
    for (let left = scan.counted(blocks); left > 0; left--) {
      const [dimension, , parametric] = scan.values(3, "Int32");
      for (const tag of scan.values(this.size(), this.sizeType)) {
        this.addNode(tag);
        if (parametric) scan.values(dimension, "Float64");
      }
    }
  }

  private typeOf(number: number, dimension?: number): ElementType {
    const type = TYPES.get(number);
    if (type) return type;
    const solid = Object.entries(SOLIDS).find(([, types]) => types.includes(number))?.[0];
    if (solid || dimension === 3) throw this.scan.solid(solid ?? "volume elements");
    throw this.scan.error(
      `Gmsh's element type ${number} is not supported`,
      "Use triangles or quadrilaterals.",
    );
  }

  private addElement({ corners, order, nodes }: ElementType, label: number, type: NumberType): void {
    const { scan, element } = this;
    for (let i = 0; i < nodes; i++) {
      const tag = scan.value(type);
      const index = this.indices[tag];
      if (index === undefined) throw scan.error(`an element has the node ${tag}, which is not in $Nodes`);
      element[i] = index;
    }
    if (corners > 1) this.raw.add(corners, order, label, element);
  }

  private readElements(labelOf: Labeller): void {
    const { scan } = this;
    for (let left = this.heading(); left > 0; ) {
      // Text has the element's own number first. Binary has it after the header of a run.
      if (!scan.binary) this.int();
      const type = this.typeOf(this.int());
      const run = scan.binary ? scan.counted(this.int()) : 1;
      const tags = scan.counted(this.int());
      for (let i = 0; i < run; i++, left--) {
        if (scan.binary) this.int();
        const group = tags > 0 ? Math.abs(this.int()) : 0;
        for (let k = 1; k < tags; k++) this.int();
        this.addElement(type, labelOf(type.corners > 2 ? 2 : 1, group), "Int32");
      }
    }
  }

  private readElementBlocks(): void {
    const { scan } = this;
    const [blocks] = scan.values(4, this.sizeType);
    for (let left = scan.counted(blocks); left > 0; left--) {
      const [dimension, entity, number] = scan.values(3, "Int32");
      const type = this.typeOf(number, dimension);
      const label = this.labels.get(`${dimension} ${entity}`) ?? 0;
      for (let count = this.count(); count > 0; count--) {
        this.size();
        this.addElement(type, label, this.sizeType);
      }
    }
  }
}
