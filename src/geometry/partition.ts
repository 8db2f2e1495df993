/** Disjoint sets of the numbers below `size`, each represented by its least member. */
export class Partition {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, i) => i);
  }

  find(member: number): number {
    const { parent } = this;
    while (parent[member] !== member) {
      parent[member] = parent[parent[member]];
      member = parent[member];
    }
    return member;
  }

  join(a: number, b: number): void {
    const p = this.find(a);
    const q = this.find(b);
    this.parent[Math.max(p, q)] = Math.min(p, q);
  }
}
