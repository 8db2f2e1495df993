import { MOUSE, OrthographicCamera, PerspectiveCamera, TOUCH } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { profileOf } from "./profile.js";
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

/** The eye's first angle above the floor. */
const RISE = 0.52;

/** The eye's first angle from the x axis: across the long side of a domain, and over x and t from the low side. */
function turnOf({ x, y, scene: { stills }, still }: Subject): number {
  if (still.lattice.dimension === 2) return y.span > 2 * x.span ? -0.56 : -2.13;
  if (stills.length < 2) return -2.13;
  // Two stills decide, so that the view holds while the rest arrive.
  const [first, second] = [stills[0].values[0], stills[1].values[0]];
  if (second.high - first.high <= Math.max(first.low - second.low, (first.high - first.low) / 2)) return 0.62;
  const [left, right] = x.range.map((end) => profileOf(stills[1].lattice).value(second, end));
  return left > right ? -1.01 : -2.13;
}

/** The user's turning, panning and zooming, relative to a picture that fits whatever its size. */
export class Rig {
  readonly eye = new PerspectiveCamera();
  private readonly sight = new OrthographicCamera();
  private readonly orbit: OrbitControls;
  private readonly slide: OrbitControls;
  private curve = false;
  private turn = 0;
  /** Whether the eye has moved since it was reset. */
  private moved = false;

  constructor(element: HTMLElement, changed: () => void) {
    this.eye.up.set(0, 0, 1);
    this.orbit = new OrbitControls(this.eye, element);
    Object.assign(this.orbit, {
      minDistance: 0.1,
      maxDistance: 4 * DISTANCE,
      rotateSpeed: 0.6,
    });
    Object.assign(this.orbit, { minPolarAngle: 0.01, maxPolarAngle: Math.PI / 2, maxTargetRadius: 2 });
    this.slide = new OrbitControls(this.sight, element);
    Object.assign(this.slide, {
      enableRotate: false,
      zoomToCursor: true,
      minZoom: 0.2,
      maxZoom: 2000,
    });
    this.slide.mouseButtons.LEFT = MOUSE.PAN;
    this.slide.touches.ONE = TOUCH.PAN;
    this.orbit.addEventListener("change", () => {
      this.moved = true;
      changed();
    });
    this.slide.addEventListener("change", changed);
    // A pinch must follow the fingers, but a wheel at that speed is slow.
    const pace = (speed: number) => (): void => {
      this.orbit.zoomSpeed = this.slide.zoomSpeed = speed;
    };
    element.addEventListener("pointerdown", pace(1));
    element.addEventListener("wheel", pace(2.2), { capture: true, passive: true });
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

  /** The direction from which the surface is first seen. */
  get home(): [x: number, y: number, z: number] {
    return [Math.cos(this.turn) * Math.cos(RISE), Math.sin(this.turn) * Math.cos(RISE), Math.sin(RISE)];
  }

  /** Hands the pointer to the camera that shows this subject. */
  follow(subject: Subject | undefined): void {
    this.orbit.enabled = subject?.mode === "surface";
    this.slide.enabled = !!subject && !this.orbit.enabled;
    if (!subject) return;
    const [curve, turn] = [subject.scene.mode === "curve", turnOf(subject)];
    // A curve and a map do not share their second axis.
    if (curve !== this.curve) this.resetSight();
    const turned = turn !== this.turn;
    this.curve = curve;
    this.turn = turn;
    if (turned && !this.moved) this.resetEye();
  }

  /** Makes a drag follow the pointer: `unit` is the size of the unit square, and `middle` its place, in pixels. */
  calibrateFlat(width: number, height: number, middle: Point, unit: Point): void {
    const [right, top] = [width, height].map((side, axis) => (side * SIDE * this.zoom) / (2 * unit[axis]));
    Object.assign(this.sight, { left: -right, right, top, bottom: -top });
    this.sight.setViewOffset(width, height, width / 2 - middle[0], height / 2 - middle[1], width, height);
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
