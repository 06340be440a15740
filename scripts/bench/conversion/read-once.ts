// Reads one grid in a process of its own, so that the peak memory is the reader's alone.
import { readCompactGrid } from '../../../libs/formats/read-grid.js';

const startBytes = process.memoryUsage.rss();
const startMs = performance.now();
const { buses, lines } = await readCompactGrid(process.argv[2]);
const ms = performance.now() - startMs;
const bytes = 1024 * process.resourceUsage().maxRSS - startBytes;
console.log(JSON.stringify({ ms, bytes, buses: buses.count, lines: lines.count }));
