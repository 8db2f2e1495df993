import { drawConvergence } from "../plot/convergence.js";
import { NORMS } from "./levels.js";
import { variantsOf } from "./tables.js";
import type { Level, Study } from "./types.js";

/**
 * A log-log SVG: every norm of one variant, or the L2 norm of several; with a history, the L2 norm against t.
 * With `until`, it is the time of the event.
 */
export function drawStudy(study: Study, title: string): string {
  const variants = variantsOf(study);
  const several = variants.length > 1;
  const inTime = study.refine === "time";
  const quantity = `${study.errors === "max" ? "largest " : ""}${study.against === "exact" ? "error" : "difference from the next level"}`;
  if (study.errors === "history") {
    const curves = variants.flatMap(({ method, levels, expectedPower }) => {
      const shown = levels.flatMap(({ history, size, steps }) => {
        const label = several ? method : inTime ? `${steps} steps` : `h = ${+size.toPrecision(3)}`;
        return history ? [{ label, x: history.t, y: history.L2 }] : [];
      });
      return shown
        .slice(several ? -1 : 0)
        .map((curve, i, all) => ({ ...curve, slope: i === all.length - 1 ? expectedPower : undefined }));
    });
    return drawConvergence({ title, xLabel: "t", yLabel: `L2 ${quantity}`, curves });
  }
  const xLabel = inTime ? "steps" : "mesh size h";
  const xOf = ({ steps, size }: Level): number => (inTime ? steps : size);
  if (variants.some(({ levels }) => levels[0]?.event)) {
    const curves = variants.map(({ method, levels }) => ({
      label: method,
      x: levels.map(xOf),
      y: levels.map(({ event }) => event?.difference ?? 0),
    }));
    return drawConvergence({ title, xLabel, yLabel: `event time: ${quantity}`, curves });
  }
  const curves = variants.flatMap(({ method, levels, expected }) =>
    NORMS.slice(0, several ? 1 : undefined).map((norm) => {
      const order = expected[norm];
      return {
        label: several ? method : norm,
        x: levels.map(xOf),
        y: levels.map(({ norms }) => norms?.[norm] ?? 0),
        slope: order === undefined ? undefined : inTime ? -order : order,
      };
    }),
  );
  return drawConvergence({
    title,
    xLabel,
    yLabel: several ? `L2 ${quantity}` : quantity,
    curves,
  });
}
