import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { solveIsland } from '../../../../libs/powerflow/solve-island.js';
import {
  solveTransposed,
  sparseInverse,
} from '../../../../libs/studies/remedies/sensitivity/inverse.js';
import { describeWithData, sharedPath } from '../../../support/shared-data.js';

describeWithData("a Jacobian's inverse", () => {
  it('has the entries that plain solves give, by rows and on the pattern', async () => {
    const grid = await readCompactGrid(sharedPath('grids', 'matpower', 'case30.m'), { warn() {} });
    const newton = solveIsland(grid, grid.buses.inOrder()).solution!.newton!;
    const { lu } = newton;
    const { size, start, column } = lu.pattern;
    lu.factor(newton);
    const unit = (k) => new Float64Array(2 * size).fill(1, k, k + 1);
    const columns = Array.from({ length: 2 * size }, (_, k) => unit(k));
    for (const x of columns) lu.solve(x);
    const inverse = sparseInverse(lu);
    for (let r = 0; r < 2 * size; r++) {
      const row = unit(r);
      solveTransposed(lu, row);
      expect([...row]).toEqual(columns.map((x) => expect.closeTo(x[r], 9)));
      for (let p = start[r >> 1]; p < start[(r >> 1) + 1]; p++) {
        for (const c of [0, 1])
          expect(inverse[4 * p + 2 * (r % 2) + c]).toBeCloseTo(row[2 * column[p] + c], 9);
      }
    }
  });
});
