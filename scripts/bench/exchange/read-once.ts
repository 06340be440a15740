// Reads one grid in a process of its own, so that the time is that of a cold start.
import { readCompactGrid } from '../../../libs/formats/read-grid.js';

const startMs = performance.now();
const { lines, loads } = await readCompactGrid(process.argv[2]);
const ms = performance.now() - startMs;
const peakBytes = 1024 * process.resourceUsage().maxRSS;
const loadMw = loads.inOrder().reduce((sum, load) => sum + loads.number('mw', load), 0);
console.log(JSON.stringify({ ms, peakBytes, lines: lines.count, loadMw }));
