// Components by squaring the Boolean adjacency matrix, its diagonal set, until it is stable: after
// k squarings a row holds all that lies within 2^k links. Rows are bitsets, multiplied eight at a
// time through a table of their unions (Arlazarov, Dinic, Kronrod and Faradzev, 1970).
import { neighbours, type Adjacency } from '../arrays/adjacency.js';

export interface Closure {
  /** By vertex: the lowest vertex of its component. */
  firsts: Int32Array;
  squarings: number;
}

export function closeBySquaring(graph: Adjacency): Closure {
  const { count } = graph;
  const width = Math.ceil(count / 32);
  const matrix = new Int32Array(count * width);
  for (let v = 0; v < count; v++) {
    for (const w of [v, ...neighbours(graph, v)]) matrix[v * width + (w >> 5)] |= 1 << w;
  }
  const fresh = matrix.slice();
  const square = matrix.slice();
  let squarings = 0;
  for (let changed = true; changed && 2 ** squarings < count; squarings++) {
    // The bits that a row had before the last squaring have already brought all that they can.
    addProduct(square, fresh, matrix, count);
    changed = false;
    for (let cell = 0; cell < matrix.length; cell++) {
      fresh[cell] = square[cell] & ~matrix[cell];
      changed ||= fresh[cell] !== 0;
    }
    matrix.set(square);
  }

  // Equal rows are one component, and the first bit tells unequal ones apart.
  const firsts = new Int32Array(count).map((_, v) => {
    const row = matrix.subarray(v * width, (v + 1) * width);
    const word = row.findIndex((bits) => bits !== 0);
    return 32 * word + lowestBit(row[word]);
  });
  return { firsts, squarings };
}

const lowestBit = (bits: number) => 31 - Math.clz32(bits & -bits);

function addProduct(sum: Int32Array, left: Int32Array, right: Int32Array, count: number): void {
  const width = sum.length / count;
  const unions = new Int32Array(256 * width);
  for (let base = 0; base < count; base += 8) {
    for (let byte = 1; byte < 1 << Math.min(8, count - base); byte++) {
      const rest = (byte & (byte - 1)) * width;
      const row = (base + lowestBit(byte)) * width;
      for (let k = 0; k < width; k++) unions[byte * width + k] = unions[rest + k] | right[row + k];
    }
    for (let row = 0; row < sum.length; row += width) {
      const union = ((left[row + (base >> 5)] >>> base) & 255) * width;
      if (union === 0) continue;
      for (let k = 0; k < width; k++) sum[row + k] |= unions[union + k];
    }
  }
}
