import { Client, serve } from 'gridwarden';
import { onTestFinished } from 'vitest';
import { toGraph } from '../../libs/grid/graphology.js';
import { scratchFolder } from './processes.js';
import { smallGrid } from './small-grid.js';

/** Thresholds under which the small grid raises only islanding and supply-loss. */
export const QUIET = {
  connectivityLoss: 1,
  regionLoss: 1,
  contingencyMw: 1e6,
  contingencyBuses: 1e6,
};

/** Runs a monitor in this process until the test ends. */
export async function startMonitor(options = {}) {
  const data = options.data ?? scratchFolder();
  const grid = toGraph(smallGrid());
  const monitor = await serve({ grid, data, port: 0, thresholds: QUIET, ...options });
  onTestFinished(() => monitor.stop());
  async function call(path, init?) {
    const response = await fetch(new URL(path, `${monitor.url}/api/v1/`), init);
    return { status: response.status, ...(await response.json()) };
  }
  const post = (body, type = 'application/json', headers = {}) =>
    call('events', { method: 'POST', body, headers: { 'content-type': type, ...headers } });
  return { monitor, data, call, post, client: new Client(monitor.url) };
}
