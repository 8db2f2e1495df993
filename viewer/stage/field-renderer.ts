import {
  Camera,
  Color,
  DataTexture,
  DoubleSide,
  Group,
  LinearFilter,
  LinearSRGBColorSpace,
  Matrix4,
  Mesh,
  ShaderMaterial,
  type ShaderMaterialParameters,
  WebGLRenderer,
} from "three";
import type { Lattice, Still } from "../../src/film/film.js";
import { type MapName, paletteOf } from "./colour-maps.js";
import type { Pen } from "./pen.js";
import { Relief } from "./relief.js";
import { FIELD_FRAGMENT, FIELD_VERTEX, LINE_FRAGMENT, LINE_VERTEX } from "./shaders.js";
import type { Sheet } from "./sheet.js";
import { type Field, placementOf, type Subject } from "./subject.js";
import type { View } from "./view.js";

export class NoWebGLError extends Error {
  constructor() {
    super("This browser cannot draw with WebGL 2.");
  }
}

/** How many triangles of one run's other meshes stay on the graphics card. */
const KEPT = 2e6;

/** The most pixels in one rendering. Browsers shrink a larger buffer without saying so. */
const PIXELS = 2 ** 25;

type Uniforms = Record<string, number | readonly number[]>;

/** Renders the coloured field and its lines off screen, over nothing. */
export class FieldRenderer {
  private readonly renderer: WebGLRenderer;
  private readonly limit: number;
  private readonly palette = new DataTexture(new Uint8Array(4 * 256), 256, 1);
  private readonly surface = this.mesh(FIELD_VERTEX, FIELD_FRAGMENT, { polygonOffset: true });
  private readonly edges = this.mesh(LINE_VERTEX, LINE_FRAGMENT, { defines: { MESH: 1 } }, 0.8);
  private readonly outline = this.mesh(LINE_VERTEX, LINE_FRAGMENT, {}, 1.1);
  private readonly meshes = [this.surface, this.edges, this.outline];
  private readonly group = new Group().add(...this.meshes);
  private readonly camera = new Camera();
  /** The last used comes last. */
  private readonly reliefs = new Map<Sheet, { relief: Relief; source: Lattice | readonly Still[] }>();
  private colours?: MapName;
  /** What the canvas holds. */
  private held?: Field & { settings: string };

  constructor(restored: () => void) {
    const canvas = document.createElement("canvas");
    const context = canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true });
    if (!context) throw new NoWebGLError();
    this.renderer = new WebGLRenderer({ canvas, context });
    this.renderer.sortObjects = false;
    this.renderer.setClearColor(0, 0);
    this.limit = Math.min(
      context.getParameter(context.MAX_RENDERBUFFER_SIZE),
      this.renderer.capabilities.maxTextureSize,
    );
    this.palette.magFilter = this.palette.minFilter = LinearFilter;
    canvas.addEventListener("webglcontextrestored", restored);
    canvas.addEventListener("webglcontextlost", () => {
      this.keepOnly([]);
      for (const { material } of this.meshes) material.dispose();
      this.palette.dispose();
      this.colours = undefined;
    });
  }

  /** Frees what does not belong to these stills. */
  keepOnly(stills: readonly Still[]): void {
    const live = new Set([stills, ...stills.map(({ lattice }) => lattice)]);
    let triangles = 0;
    for (const [sheet, { relief, source }] of [...this.reliefs].reverse()) {
      if (live.has(source) && triangles < KEPT) triangles += sheet.triangles.length / 3;
      else {
        relief.dispose();
        this.reliefs.delete(sheet);
        if (this.held?.sheet === sheet) this.held = undefined;
      }
    }
  }

  draw(pen: Pen, subject: Subject, view: View, field: Field): void {
    if (this.renderer.getContext().isContextLost()) return;
    const { width, height } = pen.context.canvas;
    const shrink = Math.min(1, this.limit / Math.max(width, height), Math.sqrt(PIXELS / (width * height)));
    const resolution = [width, height].map((side) => Math.max(1, Math.floor(side * shrink)));
    const uniforms = { ...uniformsOf(pen, subject, view, field), resolution, ratio: pen.ratio * shrink };
    const settings = JSON.stringify([uniforms, subject.scene.colours, subject.scene.edges]);
    const { held } = this;
    const canvas = this.renderer.domElement;
    if (held?.sheet !== field.sheet || held.values !== field.values || held.settings !== settings) {
      if (canvas.width !== resolution[0] || canvas.height !== resolution[1]) {
        this.renderer.setSize(resolution[0], resolution[1], false);
      }
      this.load(subject, view, field);
      for (const { material } of this.meshes) {
        for (const [name, value] of Object.entries(uniforms)) {
          material.uniforms[name] = Object.assign(material.uniforms[name] ?? {}, { value });
        }
      }
      // The surface steps back by its own slope over the half width of a line.
      this.surface.material.polygonOffsetFactor = 1 + 0.6 * uniforms.ratio;
      this.renderer.render(this.group, this.camera);
      this.held = { ...field, settings };
    }
    pen.context.drawImage(canvas, 0, 0, width / pen.ratio, height / pen.ratio);
  }

  private load({ scene, still, overTime }: Subject, view: View, { sheet, values: { data } }: Field): void {
    const entry = this.reliefs.get(sheet) ?? {
      relief: new Relief(sheet),
      source: overTime ? scene.stills : still.lattice,
    };
    this.reliefs.delete(sheet);
    this.reliefs.set(sheet, entry);
    const { relief } = entry;
    this.surface.geometry = relief.surface(data, !!view.solid);
    this.outline.geometry = relief.lines("outline", data);
    this.edges.visible = scene.edges && relief.largestCell.some((side, axis) => side * view.unit[axis] > 2);
    this.edges.geometry = relief.lines(this.edges.visible ? "edges" : "outline", data);
    if (this.colours === scene.colours) return;
    this.colours = scene.colours;
    this.palette.image.data = paletteOf(scene.colours);
    this.palette.needsUpdate = true;
  }

  /** A line has a width, in CSS pixels. */
  private mesh(vertexShader: string, fragmentShader: string, options: ShaderMaterialParameters, width = 0) {
    const uniforms = { palette: { value: this.palette }, width: { value: width } };
    const blending = { transparent: width > 0, depthWrite: width === 0, side: DoubleSide };
    const material = new ShaderMaterial({ vertexShader, fragmentShader, uniforms, ...blending, ...options });
    return Object.assign(new Mesh(undefined, material), { frustumCulled: false });
  }
}

function uniformsOf(pen: Pen, subject: Subject, view: View, { sheet, values }: Field): Uniforms {
  const { scene, y, z, still, overTime } = subject;
  const { width, height } = pen.context.canvas;
  const toClip = new Matrix4()
    .makeScale((2 * pen.ratio) / width, (-2 * pen.ratio) / height, 1)
    .setPosition(-1, 1, 0);
  return {
    toClip: toClip.multiply(view.matrix).elements,
    placement: placementOf(subject, sheet),
    affine: z.affine(values),
    solid: view.solid ? 1 : 0,
    size: view.solid?.size.toArray() ?? [1, 1, 1],
    light: view.solid?.light.toArray() ?? [0, 0, 1],
    levels: (scene.isolines && z.levels(view.bar?.ticks ?? [])) || [0, 0],
    now: overTime ? y.fraction(still.time) : -1,
    unit: view.unit,
    ink: new Color().setStyle(scene.dark ? pen.theme.text : pen.theme.ink, LinearSRGBColorSpace).toArray(),
  };
}
