import { MOUSE, OrthographicCamera, PerspectiveCamera, TOUCH } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import type { Point } from "./scene.js";
import type { Subject } from "./subject.js";

/** The distance from the eye to the middle of the box, whose longest side is 1, before any zoom. */
export const DISTANCE = 4.5;

/** The side of the unit square for the flat camera. The controls ignore moves shorter than 10⁻³. */
const SIDE = 1e5;

const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The user's turning, panning and zooming, relative to a picture that fits whatever its size. */
export class Rig {
  readonly eye = new PerspectiveCamera();
  private readonly sight = new OrthographicCamera();
  private readonly orbit: OrbitControls;
  private readonly slide: OrbitControls;
  private subject?: Subject;
  /** Whether the eye has moved since it was reset. */
  private moved = false;

  constructor(element: HTMLElement, changed: () => void) {
    this.eye.up.set(0, 0, 1);
    this.orbit = new OrbitControls(this.eye, element);
    Object.assign(this.orbit, {
      minDistance: 0.1,
      maxDistance: 4 * DISTANCE,
      rotateSpeed: 0.6,
      zoomSpeed: 1.5,
    });
    Object.assign(this.orbit, { minPolarAngle: 0.01, maxPolarAngle: Math.PI / 2, maxTargetRadius: 2 });
    this.slide = new OrbitControls(this.sight, element);
    Object.assign(this.slide, {
      enableRotate: false,
      zoomToCursor: true,
      minZoom: 0.2,
      maxZoom: 2000,
      zoomSpeed: 2.5,
    });
    this.slide.mouseButtons.LEFT = MOUSE.PAN;
    this.slide.touches.ONE = TOUCH.PAN;
    this.orbit.addEventListener("change", () => {
      this.moved = true;
      changed();
    });
    this.slide.addEventListener("change", changed);
    element.addEventListener("keydown", (event) => {
      if (!(event.ctrlKey || event.metaKey || event.altKey) && this.press(event)) event.preventDefault();
    });
    this.follow(undefined);
    this.reset();
  }

  /** The point of the unit square in the middle of a flat plot. */
  get centre(): Point {
    return [0.5 + this.sight.position.x / SIDE, 0.5 + this.sight.position.y / SIDE];
  }

  get zoom(): number {
    return this.sight.zoom;
  }

  /** The direction from which the surface is first seen. Time runs to the right and towards the eye. */
  get home(): [x: number, y: number, z: number] {
    const { x, y, overTime } = this.subject ?? {};
    const tall = x && y && y.span > 2 * x.span;
    const [turn, rise] = [overTime ? 0.62 : tall ? -0.56 : -2.13, 0.52];
    return [Math.cos(turn) * Math.cos(rise), Math.sin(turn) * Math.cos(rise), Math.sin(rise)];
  }

  /** Hands the pointer to the camera that shows this subject. */
  follow(subject: Subject | undefined): void {
    this.orbit.enabled = subject?.mode === "surface";
    this.slide.enabled = !!subject && !this.orbit.enabled;
    if (!subject) return;
    const before = this.subject;
    this.subject = subject;
    // A curve and a map do not share their second axis.
    if (before && (before.mode === "curve") !== (subject.mode === "curve")) this.resetSight();
    if (before?.overTime !== subject.overTime && !this.moved) this.resetEye();
  }

  /** Makes a drag follow the pointer: `unit` is the size of the unit square, and `middle` its place, in pixels. */
  calibrateFlat(width: number, height: number, middle: Point, unit: Point): void {
    const [across, up] = unit.map((pixels) => (SIDE * this.zoom) / pixels);
    const [left, top] = [-middle[0] * across, middle[1] * up];
    Object.assign(this.sight, { left, top, right: left + width * across, bottom: top - height * up });
    this.sight.updateProjectionMatrix();
    this.sight.updateMatrixWorld();
  }

  /** The same for the surface, given the focal length in pixels. */
  calibrateSolid(height: number, focal: number): void {
    this.eye.fov = (360 / Math.PI) * Math.atan(height / 2 / focal);
  }

  /** The distance from the eye to the point about which it turns. */
  get distance(): number {
    return this.orbit.getDistance();
  }

  reset(): void {
    this.resetEye();
    this.resetSight();
  }

  private resetEye(): void {
    this.orbit.position0.set(...this.home).multiplyScalar(DISTANCE);
    this.orbit.reset();
    this.moved = false;
  }

  private resetSight(): void {
    this.slide.position0.set(0, 0, SIDE);
    this.slide.reset();
  }

  private press({ key, shiftKey }: KeyboardEvent): boolean {
    const controls = [this.orbit, this.slide].find(({ enabled }) => enabled);
    if (!controls) return false;
    if (key in ARROWS) {
      const [right, down] = ARROWS[key];
      if (controls === this.slide || shiftKey) controls.pan(-30 * right, -30 * down);
      else if (right) controls.rotateLeft((right * Math.PI) / 24);
      else controls.rotateUp((down * Math.PI) / 36);
    } else if (key === "+" || key === "=") controls.dollyIn(0.8);
    else if (key === "-" || key === "_") controls.dollyOut(0.8);
    else if (key === "0") this.reset();
    else return false;
    return true;
  }
}
