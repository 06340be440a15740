// npm run docs: writes the generated sections of docs/reference.
import { readFileSync, writeFileSync } from 'node:fs';
import { createMonitor, demoGrid } from '../../index.js';
import { currentReference } from './reference.js';

const monitor = await createMonitor({ grid: demoGrid({ buses: 30 }), port: 0 });
try {
  for (const [path, text] of await currentReference(monitor.url!)) {
    if (text === readFileSync(path, 'utf8')) continue;
    writeFileSync(path, text);
    console.log(`wrote ${path}`);
  }
} finally {
  await monitor.stop();
}
