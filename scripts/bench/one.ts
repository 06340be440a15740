// Runs one benchmark for main.ts. A process of its own spares it another's heap and compiled code.
import { messageOf } from '../../libs/grid/errors.js';
import { benchmarks } from './catalogue.js';

const [name, grid] = process.argv.slice(2);
try {
  process.send!(await benchmarks[name](grid));
} catch (error) {
  console.error(`bench: ${name}: ${messageOf(error)}`);
  process.exitCode = 1;
}
