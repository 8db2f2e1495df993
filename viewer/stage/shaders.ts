import { OVERSHOOT } from "./scale.js";

/** A level is a value as a fraction of the range. */
const COMMON = /* glsl */ `
uniform mat4 toClip;
uniform vec4 placement;
uniform vec2 affine;
uniform float solid;
uniform float ratio;
uniform sampler2D palette;

float levelOf(float datum) { return affine.x + affine.y * datum; }
float heightOf(float level) { return clamp(level, ${-OVERSHOOT}, ${1 + OVERSHOOT}); }
vec2 placeOf(vec2 point) { return placement.xy + placement.zw * point; }
vec4 clipOf(vec2 point, float level) { return toClip * vec4(placeOf(point), solid * heightOf(level), 1.0); }
vec3 colourOf(float level) { return texture2D(palette, vec2((0.5 + 255.0 * clamp(level, 0.0, 1.0)) / 256.0, 0.5)).rgb; }

// White over dark colours and black over light ones.
vec3 inkOver(vec3 colour) { return vec3(1.0 - smoothstep(0.40, 0.42, dot(colour, vec3(0.3, 0.59, 0.11)))); }

// The share of a pixel within a line; both lengths are in device pixels.
float cover(float distance, float width) { return clamp(0.5 * width + 0.5 - abs(distance), 0.0, min(1.0, width)); }
`;

export const FIELD_VERTEX = /* glsl */ `${COMMON}
uniform vec3 size;
attribute vec2 point;
attribute float datum;
attribute vec3 slope;
varying float level;
varying vec2 place;
varying vec3 facing;

void main() {
  level = levelOf(datum);
  place = placeOf(point);
  vec2 gradient = slope.z > 0.0 ? affine.y * (slope.xy / slope.z) : vec2(0.0);
  facing = normalize(vec3(-clamp(gradient * size.z / (placement.zw * size.xy), -1e9, 1e9), 1.0));
  gl_Position = clipOf(point, level);
}`;

export const FIELD_FRAGMENT = /* glsl */ `${COMMON}
uniform vec3 light;
uniform vec2 levels;
uniform float now;
varying float level;
varying vec2 place;
varying vec3 facing;

float perPixel(float value) { return max(length(vec2(dFdx(value), dFdy(value))), 1e-20); }

float isoline() {
  float count = (level - levels.x) / levels.y;
  float rate = perPixel(count);
  float nearest = floor(count + 0.5);
  // A level at an end of the range, or across a plateau, would trace only rounding errors.
  float inside = step(abs(levels.x + nearest * levels.y - 0.5), 0.497);
  float sloping = smoothstep(0.02, 0.06, rate / (perPixel(place.x) + perPixel(place.y)));
  float apart = 1.0 - smoothstep(0.2, 0.5, rate * ratio);
  return cover((count - nearest) / rate, 0.9 * ratio) * inside * sloping * apart;
}

void main() {
  vec3 colour = colourOf(level);
  if (levels.y > 0.0) {
    vec3 ink = inkOver(colour);
    colour = mix(colour, ink, mix(0.42, 0.5, ink.r) * isoline());
  }
  if (solid > 0.0) {
    // Where the surface is cut off, it is flat.
    float lit = dot(level == heightOf(level) ? normalize(facing) : vec3(0.0, 0.0, 1.0), light);
    float shade = gl_FrontFacing ? 0.7 + 0.32 * smoothstep(-0.35, 1.0, lit) : 0.82 - 0.12 * lit;
    colour = colour * shade + 0.045 * pow(max(lit, 0.0), 8.0);
  }
  if (now >= 0.0) {
    float away = (place.y - now) / perPixel(place.y);
    colour = mix(colour, vec3(0.0), 0.55 * cover(away, 3.6 * ratio));
    colour = mix(colour, vec3(1.0), cover(away, 1.8 * ratio));
  }
  gl_FragColor = vec4(colour, 1.0);
}`;

/** Each segment is a quadrilateral of constant width on the screen. */
export const LINE_VERTEX = /* glsl */ `${COMMON}
uniform vec2 resolution;
uniform vec2 unit;
uniform float width;
attribute vec4 ends;
attribute vec3 sideAndCell;
attribute vec2 data;
varying float level;
varying float strength;
varying vec2 across;

void main() {
  level = levelOf(data.x);
  vec4 here = clipOf(ends.xy, level);
  vec4 there = clipOf(ends.zw, levelOf(data.y));
  vec2 along = (there.xy / there.w - here.xy / here.w) * resolution;
  along /= max(length(along), 1e-12);
  float reach = 0.5 * width * ratio + 0.5;
  here.xy += 2.0 * reach * sideAndCell.x * vec2(-along.y, along.x) / resolution * here.w;
  here.z -= 2e-4 * here.w;
  // Multiplied by w and divided again, so that it is linear on the screen.
  across = vec2(reach * (mod(float(gl_VertexID), 2.0) * 2.0 - 1.0), 1.0) * here.w;
  strength = smoothstep(1.0, 11.0, length(sideAndCell.yz * placement.zw * unit));
  gl_Position = min(here.w, there.w) > 0.0 ? here : vec4(2.0, 2.0, 2.0, 1.0);
}`;

export const LINE_FRAGMENT = /* glsl */ `${COMMON}
uniform float width;
uniform vec3 ink;
varying float level;
varying float strength;
varying vec2 across;

void main() {
  float share = cover(across.x / across.y, width * ratio);
  #ifdef MESH
    gl_FragColor = vec4(inkOver(colourOf(level)), 0.36 * strength * share);
  #else
    gl_FragColor = vec4(ink, 0.85 * share);
  #endif
}`;
