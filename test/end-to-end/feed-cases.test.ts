import { expect, it } from 'vitest';
import { readEvents } from '../../libs/formats/events/read.js';
import { readCompactGrid } from '../../libs/formats/read-grid.js';
import { Pipeline } from '../../libs/history/replay/pipeline.js';
import { describeWithData, sharedJson, sharedPath } from '../support/shared-data.js';

describeWithData('the feed cases', () => {
  it.each(Object.entries(sharedJson('cases/feed/expected.json')))('%s', async (name, expected) => {
    const grid = await readCompactGrid(sharedPath('cases/feed/grid.json'));
    const pipeline = new Pipeline(grid);
    const events = await readEvents(sharedPath('cases/feed', name), { timeZone: 'UTC' }, grid);
    const alerts = [...events].flatMap(({ text }) => pipeline.submit(text).alerts);
    expect(alerts.filter(({ kind }) => kind === 'supply-loss')).toMatchObject(
      expected.map((alert) => ({ ...alert, time: new Date(alert.time).toISOString() })),
    );
  });
});
