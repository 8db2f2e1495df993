import { type Box, type Canvas, rectangle } from "./canvas.js";
import { type Colour, MUTED } from "./colours.js";
import { REMARK_SIZE } from "./figure.js";
import { drawText, shorten, textWidth } from "./lettering.js";

export interface LegendSection {
  readonly heading: string;
  readonly swatch: "line" | "dot" | "patch";
  readonly entries: readonly { readonly label: string; readonly colour: Colour }[];
}

const ROW = 28;
const SECTION_GAP = 14;
const INDENT = 40;
const WIDEST_LABEL = 280;
const MOST_ENTRIES = 26;

/** Names beside their colours, under headings. What does not fit is counted in a last row. */
export class Legend {
  readonly width: number;
  readonly height: number;
  private readonly sections: readonly (LegendSection & { readonly omitted: number })[];

  constructor(sections: readonly LegendSection[]) {
    const filled = sections.filter(({ entries }) => entries.length > 0);
    const rowsWith = (limit: number): number =>
      filled.reduce((rows, { entries }) => rows + Math.min(entries.length, limit), 0);
    let limit = MOST_ENTRIES;
    while (rowsWith(limit) > MOST_ENTRIES) limit--;
    this.sections = filled.map((section) => {
      const shown = section.entries.length > limit ? section.entries.slice(0, limit - 1) : section.entries;
      const entries = shown.map(({ label, colour }) => ({ label: shorten(label, WIDEST_LABEL), colour }));
      return { ...section, entries, omitted: section.entries.length - shown.length };
    });
    const labels = this.sections.flatMap(({ entries }) => entries.map(({ label }) => textWidth(label)));
    this.width = INDENT + Math.max(70, ...labels);
    this.height = Math.max(0, ROW * rowsWith(limit) + (ROW + SECTION_GAP) * filled.length - SECTION_GAP);
  }

  draw(canvas: Canvas, { left, top }: Box): void {
    const remark = { size: REMARK_SIZE, colour: MUTED };
    let y = top + 6;
    for (const { heading, swatch, entries, omitted } of this.sections) {
      drawText(canvas, heading, left, y, remark);
      for (const { label, colour } of entries) {
        y += ROW;
        drawSwatch(canvas, swatch, colour, left, y);
        drawText(canvas, label, left + INDENT, y);
      }
      if (omitted > 0) {
        y += ROW;
        drawText(canvas, `and ${omitted} more`, left, y, remark);
      }
      y += ROW + SECTION_GAP;
    }
  }
}

function drawSwatch(
  canvas: Canvas,
  swatch: LegendSection["swatch"],
  colour: Colour,
  x: number,
  y: number,
): void {
  if (swatch === "line") canvas.stroke({ colour, width: 5 }, (line) => line(x + 2, y + 0.5, x + 26, y + 0.5));
  else if (swatch === "dot") canvas.stroke({ colour, width: 14 }, (line) => line(x + 14, y, x + 14, y));
  else {
    const patch = { left: x + 1, top: y - 8, width: 26, height: 17 };
    canvas.fill(colour, rectangle(patch));
    canvas.stroke({ colour: MUTED, width: 1 }, rectangle(patch, 0.5));
  }
}
