import type { Still } from "../../src/film/film.js";
import { FieldRenderer } from "./field-renderer.js";
import { drawFigure } from "./figure.js";
import { flatView } from "./flat-view.js";
import { Pen, themeOf } from "./pen.js";
import { pickAt } from "./pick.js";
import { Rig } from "./rig.js";
import type { Hit, Scene } from "./scene.js";
import { solidView } from "./solid-view.js";
import { alike, describe, type Subject, subjectOf } from "./subject.js";
import type { View } from "./view.js";

export { NoWebGLError } from "./field-renderer.js";

/** The picture of a scene, filling a host element. The screen and snapshots are drawn by the same code. */
export class Stage {
  private readonly canvas = document.createElement("canvas");
  private readonly renderer = new FieldRenderer(() => this.request());
  private readonly rig: Rig;
  private scene?: Scene;
  /** The last run that had any stills. */
  private run?: readonly Still[];
  private shown?: { subject: Subject; view: View };
  private requested = false;

  constructor(private readonly host: HTMLElement) {
    const { canvas } = this;
    canvas.tabIndex = 0;
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", describe(undefined));
    canvas.style.cssText = "position: absolute; inset: 0; width: 100%; height: 100%; outline-offset: -2px";
    host.prepend(canvas);
    this.rig = new Rig(canvas, () => this.request());
    new ResizeObserver(() => this.render()).observe(host);
    this.watchPixelRatio();
    document.fonts.addEventListener("loadingdone", () => this.request());
  }

  /** Draws in the next animation frame. */
  show(scene: Scene | undefined): void {
    this.scene = scene;
    this.request();
  }

  pick(clientX: number, clientY: number): Hit | undefined {
    if (this.requested && this.shown?.subject.scene.stills !== this.scene?.stills) this.render();
    if (!this.shown) return undefined;
    const { left, top } = this.canvas.getBoundingClientRect();
    return pickAt(this.shown.subject, this.shown.view, [clientX - left, clientY - top]);
  }

  resetCamera(): void {
    this.rig.reset();
  }

  /** The figure as it would be in a host of this size, with `pixelRatio` pixels to each of the host's. */
  snapshot(scene: Scene, width: number, height: number, pixelRatio: number): HTMLCanvasElement {
    this.aim();
    const canvas = document.createElement("canvas");
    const pen = prepare(canvas, width, height, pixelRatio, scene.dark);
    const subject = subjectOf(scene);
    if (subject) drawFigure(pen, subject, this.viewOf(pen, subject), this.renderer);
    return canvas;
  }

  private request(): void {
    if (this.requested) return;
    this.requested = true;
    requestAnimationFrame(() => this.requested && this.render());
  }

  /** Resolves the scene, and sets the camera up for it. */
  private aim(): Subject | undefined {
    const subject = subjectOf(this.scene);
    this.rig.follow(subject);
    if (!subject) return undefined;
    const { stills } = subject.scene;
    if (!this.run || !alike(this.run, stills)) this.rig.reset();
    this.run = stills;
    return subject;
  }

  private render(): void {
    const subject = this.aim();
    const { canvas, rig, scene } = this;
    const { clientWidth: width, clientHeight: height } = this.host;
    this.requested = false;
    this.shown = undefined;
    canvas.setAttribute("aria-label", describe(subject));
    canvas.style.outlineColor = themeOf(scene?.dark ?? false).accent;
    if (width > 0 && height > 0) {
      const pen = prepare(canvas, width, height, devicePixelRatio, scene?.dark);
      if (subject) {
        const view = this.viewOf(pen, subject);
        const { left, top, right, bottom } = view.area;
        if (view.solid) rig.calibrateSolid(height, view.solid.focal);
        else rig.calibrateFlat(width, height, [(left + right) / 2, (top + bottom) / 2], view.unit);
        drawFigure(pen, subject, view, this.renderer);
        this.shown = { subject, view };
      }
    }
    this.renderer.keepOnly(scene?.stills ?? []);
  }

  private viewOf(pen: Pen, subject: Subject): View {
    return (subject.mode === "surface" ? solidView : flatView)(pen, subject, this.rig);
  }

  private watchPixelRatio(): void {
    const changed = (): void => {
      this.request();
      this.watchPixelRatio();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, { once: true });
  }
}

/** Sizes and clears a canvas. Without a theme it is left transparent, to show the host's background. */
function prepare(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
  ratio: number,
  dark?: boolean,
): Pen {
  const [across, down] = [width, height].map((side) => Math.max(1, Math.round(side * ratio)));
  if (canvas.width !== across || canvas.height !== down)
    Object.assign(canvas, { width: across, height: down });
  const context = canvas.getContext("2d");
  if (!context) throw new Error(`This browser cannot make a picture of ${across} × ${down} pixels.`);
  const theme = themeOf(dark ?? false);
  context.resetTransform();
  context.fillStyle = theme.paper;
  context[dark === undefined ? "clearRect" : "fillRect"](0, 0, across, down);
  context.scale(ratio, ratio);
  return new Pen(context, width, height, ratio, theme);
}
