// Writes PYPOWER's solutions of some small grids, so that the tests need no Python:
//     npm run build && node dist/scripts/bench/powerflow/make-fixtures.js && npm run format
import { writeFileSync } from 'node:fs';
import { askPypower } from './peer-case.js';
import { randomGrid } from './random-grid.js';

const RECIPES = [6, 11, 16, 24].map((size, index) => ({ seed: index + 1, size }));

const flows = askPypower(RECIPES.map(({ seed, size }) => randomGrid(seed, size)));
const fixtures = RECIPES.map((recipe, index) => ({ ...recipe, ...flows[index] }));
writeFileSync('test/libs/powerflow/pypower.json', JSON.stringify(fixtures));
