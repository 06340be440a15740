// Vertices by falling score. Scores that differ only by rounding tie, and the lower vertex wins.

/** A score ties with a higher one if it is at least this share of it. */
export const TIE = 1 - 1e-9;

export function orderByScore(scores: Float64Array): Int32Array {
  const tally = new Map<number, number>();
  for (const score of scores) tally.set(score, (tally.get(score) ?? 0) + 1);

  // A counting sort, in which tied scores share one cursor.
  const cursors = new Map<number, { next: number }>();
  let cursor = { next: 0 };
  let highest = Infinity;
  let placed = 0;
  for (const score of Float64Array.from(tally.keys()).sort().reverse()) {
    if (score < highest * TIE) [cursor, highest] = [{ next: placed }, score];
    cursors.set(score, cursor);
    placed += tally.get(score)!;
  }
  const order = new Int32Array(scores.length);
  for (let v = 0; v < scores.length; v++) order[cursors.get(scores[v])!.next++] = v;
  return order;
}

/** A binary heap in the same order. Scores sit beside their vertices, which spares the cache. */
export class ScoreHeap {
  size = 0;
  private readonly vertices: Int32Array;
  private readonly scores: Float64Array;

  constructor(capacity: number) {
    this.vertices = new Int32Array(capacity);
    this.scores = new Float64Array(capacity);
  }

  push(vertex: number, score: number): void {
    this.rise(this.size++, vertex, score);
  }

  pop(): number {
    const { vertices, scores } = this;
    const first = vertices[0];
    const last = --this.size;
    // The hole sinks to the bottom, near which the last entry nearly always belongs.
    let hole = 0;
    for (let child = 1; child < last; child = 2 * hole + 1) {
      if (child + 1 < last && this.precedes(child + 1, vertices[child], scores[child])) child++;
      vertices[hole] = vertices[child];
      scores[hole] = scores[child];
      hole = child;
    }
    this.rise(hole, vertices[last], scores[last]);
    return first;
  }

  private rise(hole: number, vertex: number, score: number): void {
    const { vertices, scores } = this;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (this.precedes(parent, vertex, score)) break;
      vertices[hole] = vertices[parent];
      scores[hole] = scores[parent];
      hole = parent;
    }
    vertices[hole] = vertex;
    scores[hole] = score;
  }

  private precedes(place: number, vertex: number, score: number): boolean {
    const own = this.scores[place];
    return score < own * TIE || (own >= score * TIE && this.vertices[place] < vertex);
  }
}
