/** Commas separate variants, but not those inside brackets. */
export const splitVariants = (list: string): string[] =>
  list.split(/,(?![^(]*\))/).map((name) => name.trim());
