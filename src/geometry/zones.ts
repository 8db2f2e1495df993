/** Numbers the distinct lists of region names in the order in which they are met. */
export class Zones {
  readonly names: (readonly string[])[] = [];
  private readonly numbers = new Map<string, number>();

  of(names: readonly string[]): number {
    const key = JSON.stringify(names);
    const zone = this.numbers.get(key) ?? this.names.push(names) - 1;
    this.numbers.set(key, zone);
    return zone;
  }
}
