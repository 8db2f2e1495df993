/** The entry under a name of the user's, which may be one that every object inherits, such as `constructor`. */
export const entryOf = <Value>(
  record: Readonly<Record<string, Value>> | undefined,
  name: string,
): Value | undefined => (record && Object.hasOwn(record, name) ? record[name] : undefined);
