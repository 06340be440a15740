import { createMonitor, isKind, readGrid } from 'gridwarden';
import { expect, it, onTestFinished } from 'vitest';
import { fieldsOfKind } from '../../../libs/alerts/kinds.js';
import { eventually, scratchFile } from '../../support/processes.js';

it('promises only fields that real alerts have, when raised and when cleared', async () => {
  const line = (key, source, target) => ({
    key,
    source,
    target,
    attributes: { x: 0.1, ratingMva: 80 },
  });
  const nodes = [{ key: 'A' }, { key: 'B', attributes: { loadMw: 100, minVm: 0.9, maxVm: 1.1 } }];
  const attributes = { generators: [{ id: 'G', bus: 'A', mw: 100, maxMw: 5000 }] };
  const edges = [line('1', 'A', 'B'), line('2', 'A', 'B'), line('3', 'A', 'B')];
  const grid = await readGrid(
    scratchFile('grid.json', JSON.stringify({ attributes, nodes, edges })),
  );
  const monitor = await createMonitor({ grid });
  onTestFinished(() => monitor.stop());
  const alerts = [];
  monitor.alerts$.subscribe((alert) => alerts.push(alert));
  async function cause(event, kind, study?) {
    await monitor.send(event);
    const isAwaited = (alert) => isKind(alert, kind) && alert.study === study;
    await eventually(() => expect(alerts.filter(isAwaited), kind).not.toEqual([]));
  }

  await cause({ type: 'line.outage', line: '1' }, 'contingency', 'power-flow');
  await cause({ type: 'line.outage', line: '2' }, 'contingency', 'islanding');
  await cause({ type: 'bus.update', bus: 'B', loadMw: 450 }, 'voltage');
  await cause({ type: 'bus.update', bus: 'B', loadMw: 2000 }, 'no-solution');
  await cause({ type: 'line.outage', line: '3' }, 'supply-loss');
  await cause({ type: 'line.restore', line: '3' }, 'overload');

  const seen = new Set(alerts.map(({ kind }) => kind));
  expect(Object.keys(fieldsOfKind).filter((kind) => !seen.has(kind))).toEqual(['monitor']);
  for (const alert of alerts) {
    expect(
      fieldsOfKind[alert.kind].filter((field) => alert[field] === undefined),
      alert.id,
    ).toEqual([]);
    expect(isKind(alert, 'overload', 'voltage')).toBe(/^(overload|voltage)-/.test(alert.id));
  }
});
