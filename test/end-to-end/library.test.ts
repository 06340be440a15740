import Graph from 'graphology';
import { analyze, demoGrid, FileError, readGrid, Replay } from 'gridwarden';
import { expect, it } from 'vitest';
import { scratchFile } from '../support/processes.js';

it('analyses any graphology graph', () => {
  const graph = new Graph();
  graph.mergeEdge('a', 'b');
  graph.mergeEdge('b', 'c');
  expect(analyze(graph).buses.map((bus) => bus.betweenness)).toEqual([0, 1, 0]);
  expect(analyze(demoGrid()).summary.islands).toBe(1);
});

it('replays events on a copy of a grid that it read', async () => {
  const graph = await readGrid(scratchFile('path.txt', 'a b\nb c\n'));
  const replay = new Replay(graph);
  expect(replay.apply({ type: 'line.outage', line: 9 })).toMatchObject({
    status: 'rejected',
    alerts: [],
  });
  expect(replay.apply({ type: 'line.outage', line: 2 }).alerts[0].buses).toEqual(['c']);
  expect(replay.report().buses.map((bus) => bus.island)).toEqual(['a', 'a', 'c']);
  expect(analyze(graph).summary.islands).toBe(1);
  await expect(readGrid('absent.m')).rejects.toThrow(FileError);
});
