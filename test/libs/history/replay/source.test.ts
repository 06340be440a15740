import { expect, it } from 'vitest';
import { limits } from '../../../../libs/grid/limits.js';
import { fromSerializedGraph } from '../../../../libs/grid/serialized-graph.js';
import { Pipeline } from '../../../../libs/history/replay/pipeline.js';
import { replaySource } from '../../../../libs/history/replay/source.js';

it("replays an export whose point map is larger than a grid's attributes may be", () => {
  const buses = Array.from({ length: 2000 }, (_, bus) => `B${bus}`);
  const points = buses.map((element) => ({
    point: element,
    kind: 'bus',
    element,
    quantity: 'loadMw',
  }));
  expect(JSON.stringify(points).length).toBeGreaterThan(limits.attributeBytes);
  const grid = fromSerializedGraph({
    attributes: { exportedAt: { seq: 7, points } },
    nodes: buses.map((key) => ({ key })),
  });
  expect(grid.attributes.exportedAt).toEqual({ seq: 7 });

  const source = replaySource(grid, 'events', []);
  const pipeline = new Pipeline(grid, { points: source.points });
  pipeline.submit(JSON.stringify({ type: 'telemetry', values: [{ point: 'B1999', value: 12 }] }));
  expect([source.seq, pipeline.grid.loadMw(pipeline.grid.buses.find('B1999'))]).toEqual([7, 12]);
});
