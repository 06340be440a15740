/** LU with row exchanges, of the leading part of a small dense matrix. */
export class DenseLu {
  private readonly values: Float64Array;
  private readonly pivots: Int32Array;
  private size = 0;

  constructor(private readonly capacity: number) {
    this.values = new Float64Array(capacity * capacity);
    this.pivots = new Int32Array(capacity);
  }

  /** `matrix` has rows of `capacity` numbers. A singular one gives solutions that are not finite. */
  factor(matrix: Float64Array, size: number): void {
    const { values, pivots, capacity } = this;
    this.size = size;
    for (let row = 0; row < size; row++) {
      for (let c = 0; c < size; c++) values[row * size + c] = matrix[row * capacity + c];
    }
    for (let k = 0; k < size; k++) {
      let best = k;
      for (let row = k + 1; row < size; row++) {
        if (Math.abs(values[row * size + k]) > Math.abs(values[best * size + k])) best = row;
      }
      pivots[k] = best;
      for (let c = 0; best !== k && c < size; c++) {
        const value = values[k * size + c];
        values[k * size + c] = values[best * size + c];
        values[best * size + c] = value;
      }
      for (let row = k + 1; row < size; row++) {
        const times = (values[row * size + k] /= values[k * size + k]);
        for (let c = k + 1; c < size; c++) values[row * size + c] -= times * values[k * size + c];
      }
    }
  }

  solve(x: Float64Array): void {
    const { values, pivots, size } = this;
    for (let row = 0; row < size; row++) {
      let value = x[pivots[row]];
      x[pivots[row]] = x[row];
      for (let c = 0; c < row; c++) value -= values[row * size + c] * x[c];
      x[row] = value;
    }
    for (let row = size - 1; row >= 0; row--) {
      let value = x[row];
      for (let c = row + 1; c < size; c++) value -= values[row * size + c] * x[c];
      x[row] = value / values[row * size + row];
    }
  }
}
