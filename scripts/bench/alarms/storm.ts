// The load on an operator who acknowledges nothing, in a storm on case_ACTIVSg2000.
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { collect } from '../../../libs/alerts/groups.js';
import type { Incident } from '../../../libs/alerts/incidents/schemas.js';
import { subjectOf } from '../../../libs/alerts/incidents/subject.js';
import { SEVERITY_RANK } from '../../../libs/alerts/filter.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { Client } from '../../../libs/client/client.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { stormEvents, type StormEvent } from '../../../libs/generators/storm.js';
import { limits } from '../../../libs/grid/limits.js';
import { agree, type Row } from '../measure.js';
import { serveArgs, withFolder, withServer } from '../server.js';

const EVENTS = 600;
/** Time for the studies to answer each event. */
const GAP_MS = Number(process.env.GRIDWARDEN_STORM_GAP_MS ?? 400);
/** A minute of a storm with one event a second. */
const CHATTER_EVENTS = 60;

type Severity = Alert['severity'];

/** How many there were, the most at once, and the worst severity that each reached. */
class Tally {
  readonly worst = new Map<string, Severity>();
  peak = 0;

  look(standing: { id: string; severity: Severity }[]): void {
    this.peak = Math.max(this.peak, standing.length);
    for (const { id, severity } of standing) {
      if (SEVERITY_RANK[severity] >= SEVERITY_RANK[this.worst.get(id) ?? 'info'])
        this.worst.set(id, severity);
    }
  }

  share(severity: Severity): number {
    return [...this.worst.values()].filter((worst) => worst === severity).length / this.worst.size;
  }
}

/** The raises that were at least the third of their subject in a short while. */
function chatterOf(raises: Alert[]): number {
  const back = limits.chatterOccurrences - 1;
  return [...collect(raises, subjectOf).values()].flatMap((all) =>
    all.filter(({ seq }, i) => i >= back && seq - all[i - back].seq <= CHATTER_EVENTS),
  ).length;
}

const isOutage = (event: StormEvent) => event.type === 'batch' || event.type.endsWith('.outage');
const percent = (share: number) => `${(100 * share).toFixed(1)}%`;

async function replay(client: Client, events: StormEvent[]): Promise<Row[]> {
  const [alerts, incidents, present] = [new Tally(), new Tally(), new Tally()];
  const standing = new Map<string, Alert>();
  const raises: Alert[] = [];
  const stream = client.stream().subscribe((message) => {
    if (message.type !== 'alert') return;
    const { alert } = message;
    if (alert.state === 'raised') raises.push(alert);
    if (alert.state === 'cleared') standing.delete(alert.id);
    else alerts.look([...standing.set(alert.id, alert).values()]);
  });
  try {
    for (const event of events) {
      await Promise.all([client.send(event), sleep(GAP_MS)]);
      const [{ incidents: all }, summary] = await Promise.all([
        client.incidents(),
        client.summary(),
      ]);
      const total = (of: (incident: Incident) => number) =>
        all.reduce((sum, one) => sum + of(one), 0);
      agree(
        'the load unserved in all incidents',
        total((one) => one.unservedMw),
        summary.unservedMw,
        1e-6,
      );
      agree(
        'the outages in all incidents',
        total((one) => one.outages.length),
        summary.outages,
      );
      incidents.look(all.filter((one) => one.standing > 0));
      present.look(all.filter(({ state }) => state === 'present'));
    }
  } finally {
    stream.unsubscribe();
  }
  const outages = events.filter(isOutage).length;
  const row = (measure: string, of: (tally: Tally) => string, target?: Row['target']): Row => {
    return { measure, ours: of(incidents), peer: `${of(alerts)} as alerts`, ratio: '', target };
  };
  return [
    row(`incidents per outage, of ${outages}`, ({ worst }) => (worst.size / outages).toFixed(2), {
      text: 'at most 1',
      met: incidents.worst.size <= outages,
    }),
    {
      ...row('most standing at once', ({ peak }) => `${peak}`),
      ratio: `${present.peak} happening now`,
    },
    row('critical', (tally) => percent(tally.share('critical')), {
      text: 'at most 10%',
      met: incidents.share('critical') <= 0.1,
    }),
    row('warning', (tally) => percent(tally.share('warning'))),
    row('info', (tally) => percent(tally.share('info'))),
    {
      measure: 'chatter',
      ours: `${chatterOf(raises)} raises`,
      peer: `${raises.length} in all`,
      ratio: percent(chatterOf(raises) / raises.length),
    },
  ];
}

export async function benchStorm(besideGrid: string): Promise<Row[]> {
  const file = join(dirname(besideGrid), 'case_ACTIVSg2000.m');
  const events = [...stormEvents(await readCompactGrid(file), { count: EVENTS })];
  return withFolder((folder) =>
    withServer(serveArgs(file, join(folder, 'data')), (url) => replay(new Client(url), events)),
  );
}
