/** Union by size with path halving. */
export class DisjointSets {
  /** A member's parent, or at a root the set's size negated. */
  private readonly parents: Int32Array;

  constructor(public count: number) {
    this.parents = new Int32Array(count).fill(-1);
  }

  find(member: number): number {
    const { parents } = this;
    for (let up = parents[member]; up >= 0; up = parents[member]) {
      if (parents[up] < 0) return up;
      member = parents[member] = parents[up];
    }
    return member;
  }

  size(member: number): number {
    return -this.parents[this.find(member)];
  }

  /** By member: its set, numbered from 0 in the order of their first members. */
  labels(): { labels: Int32Array; count: number } {
    const labels = new Int32Array(this.parents.length).fill(-1);
    let count = 0;
    for (let member = 0; member < labels.length; member++) {
      const root = this.find(member);
      if (labels[root] < 0) labels[root] = count++;
      labels[member] = labels[root];
    }
    return { labels, count };
  }

  /** False if they were in one set already. */
  join(a: number, b: number): boolean {
    const { parents } = this;
    const first = this.find(a);
    const second = this.find(b);
    if (first === second) return false;
    const large = parents[first] <= parents[second] ? first : second;
    const small = first + second - large;
    parents[large] += parents[small];
    parents[small] = large;
    this.count--;
    return true;
  }
}
