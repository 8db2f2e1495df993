import { drawStudy } from "./chart.js";
import { writeLatex } from "./latex.js";
import { studyCsv, tablesOf } from "./tables.js";
import type { Study } from "./types.js";

/** The plot and the tables of a study, by the extension of their files. */
export const studyFiles = (study: Study, title: string): Record<"svg" | "csv" | "tex", string> => ({
  svg: drawStudy(study, title),
  csv: studyCsv(study),
  tex: writeLatex(tablesOf(study)),
});
