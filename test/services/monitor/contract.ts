// What `createMonitor` does on any storage.
import { createMonitor, demoGrid, Replay, storm } from 'gridwarden';
import { lastValueFrom, toArray } from 'rxjs';
import { expect, it, onTestFinished } from 'vitest';
import { launch, perEvent, timeless } from '../../support/processes.js';

export const grid = demoGrid({ buses: 60 });
export const events = storm(grid, { count: 60 });

export async function created(options) {
  const monitor = await createMonitor(options);
  onTestFinished(() => monitor.stop());
  return monitor;
}

export function monitorContract(storageOptions) {
  it('gives the results, alerts and summary of a replay, and ends its streams', async () => {
    const monitor = await created({ grid, ...storageOptions() });
    expect(monitor.url).toBeUndefined();
    const alerts = [];
    monitor.alerts$.subscribe((alert) => alerts.push({ alert }));
    const summaries = lastValueFrom(monitor.summary$.pipe(toArray()));
    const replay = new Replay(grid);
    const sent = [...events, { type: 'line.outage', line: 'none' }, 'not JSON'];
    const outcomes = sent.map((event) => replay.apply(event));

    // Not awaited in turn: the order of the calls is the order of the events.
    const results = await Promise.all([
      monitor.send(sent.slice(0, 30)),
      monitor.send(sent.slice(30)),
    ]);
    expect(results.flat()).toEqual(
      outcomes.map(({ status, seq, reason }) => ({ status, seq, reason })),
    );
    expect(monitor.summary()).toMatchObject(replay.summary());
    expect(perEvent(alerts).length).toBeGreaterThan(0);
    expect(perEvent(alerts)).toEqual(outcomes.flatMap((outcome) => outcome.alerts).map(timeless));

    await monitor.stop();
    expect((await summaries)[0].seq).toBe(0);
    expect((await summaries).at(-1)).toMatchObject(replay.summary());
    await expect(monitor.send(events[0])).rejects.toThrow('the monitor is stopping');
  });

  it('opens no port, and lets a program exit by itself after stop', async () => {
    const program = `
      import { Server } from 'node:net';
      import { createMonitor, demoGrid } from 'gridwarden';
      Server.prototype.listen = () => process.exit(3);
      const monitor = await createMonitor({ grid: demoGrid({ buses: 60 }), ...JSON.parse(process.argv[1]) });
      monitor.alerts$.subscribe({ complete: () => console.log('complete') });
      console.log((await monitor.send([${JSON.stringify(events[0])}]))[0].status);
      await monitor.stop();`;
    const args = ['--input-type=module', '-e', program, JSON.stringify(storageOptions())];
    const run = await launch(args, { program: [process.execPath] }).ended;
    expect(run).toMatchObject({ status: 0, stdout: 'accepted\ncomplete\n', stderr: '' });
  });
}
