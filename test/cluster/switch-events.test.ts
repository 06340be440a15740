import { Client } from 'gridwarden';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeGrid } from '../../libs/formats/write-grid.js';
import { demoGrid } from '../../libs/generators/demo-grid.js';
import { stormEvents } from '../../libs/generators/storm.js';
import { withSubstations } from '../../libs/generators/substations/expand.js';
import { Pipeline } from '../../libs/history/replay/pipeline.js';
import { collect, listening, perEvent, scratchFolder, timeless } from '../support/processes.js';
import { clusterFlags } from './drill.js';
import { describeWithServers, kafkaProducer, newName } from './servers.js';

describeWithServers('switch events on a cluster', (servers) => {
  it('give the summary and the alerts of replay', async () => {
    const grid = withSubstations(demoGrid({ buses: 60 }));
    const [file, name] = [join(scratchFolder(), 'grid.json'), newName()];
    await writeGrid(grid, file);
    const events = Array.from(stormEvents(grid, { count: 20 }), (event) => JSON.stringify(event));
    const replay = new Pipeline(grid);
    const alerts = events.flatMap((event) => replay.submit(event).alerts).map(timeless);
    expect(alerts).not.toEqual([]);

    const [producer, { url }] = await Promise.all([
      kafkaProducer(servers),
      listening('serve', ...clusterFlags(servers, name), '--grid', file),
    ]);
    const stream = collect(new Client(url), { after: 0 });
    await producer.send({ topic: `${name}.events`, messages: events.map((value) => ({ value })) });
    await stream.reaches(events.length);
    expect(stream.summaries.at(-1)).toEqual(replay.summary);
    expect(perEvent(stream.alerts)).toEqual(alerts);
  });
});
