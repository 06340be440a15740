// `serve` takes 1,000,000 outages and restorations with ids over HTTP, in requests of 500, with a
// resuming subscriber. It is killed with a request in flight at 30,000, 60,000 and 100,000 events,
// and again after the last. The run fails unless the log reads back with each event once and in
// order, the subscriber's cursors have no gap or repeat, and the final summary equals a graphology
// recount. Memory is the median over events 300,000 to 500,000 against the last 200,000, in one
// process.
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '../../../libs/client/client.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { limits } from '../../../libs/grid/limits.js';
import { agree, duration, median, times, type Row } from '../measure.js';
import { serveArgs, withFolder, withServer } from '../server.js';
import { switching, type Switching } from '../switching.js';
import { Subscriber } from './subscriber.js';
import { folderBytes, memoryOf, type Memory } from './footprint.js';
import { recount, type Recount } from './recount.js';

const EVENTS = 1_000_000;
const REQUEST_EVENTS = 500;
/** Early, so that one process lives through all that is measured: a restart would hide growth. */
const KILLS = [
  { atEvent: 30_000, afterMs: 2 },
  { atEvent: 60_000, afterMs: 15 },
  { atEvent: 100_000, afterMs: 40 },
];
const EARLY = { from: 300_000, to: 500_000 };
const LATE = { from: 800_000, to: EVENTS };
const FLAT = 1.1;

const idOf = (index: number) => `soak-${index}`;
const counted = (count: number) => Math.round(count).toLocaleString('en-US');
const megabytes = (bytes: number) => `${counted(bytes / 1e6)} MB`;

/** Sends in order, so an event's `seq` is known beforehand, whether it is new or a duplicate. */
class Sender {
  confirmed = 0;

  constructor(private readonly events: Switching[]) {}

  async sendNext(client: Client): Promise<void> {
    const from = this.confirmed;
    const request = this.events.slice(from, from + REQUEST_EVENTS);
    const results = await client.send(
      request.map((event, i) => ({ ...event, id: idOf(from + i) })),
    );
    results.forEach(({ seq }, i) => agree(`the seq of ${idOf(from + i)}`, seq!, from + i + 1));
    this.confirmed += results.length;
  }
}

/** Reads the whole log back. */
async function checkStored(client: Client, events: Switching[]): Promise<void> {
  for (let from = 0; from < events.length; from += limits.historyEvents) {
    const to = Math.min(events.length, from + limits.historyEvents);
    const lines = (await client.pastEvents({ from, to })).trimEnd().split('\n');
    agree(`the events stored after seq ${from}`, lines.length, to - from);
    lines.forEach((text, i) => {
      const { id, type, line } = JSON.parse(text) as Switching & { id: string };
      const sent = events[from + i];
      if (id !== idOf(from + i) || type !== sent.type || line !== sent.line)
        throw new Error(`seq ${from + i + 1} holds ${text}, and not ${idOf(from + i)}`);
    });
  }
}

function memoryRows(samples: (Memory & { seq: number })[]): Row[] {
  const kinds: [string, (memory: Memory) => number][] = [
    ['resident', ({ anonymous, fileBacked }) => anonymous + fileBacked],
    ['anonymous', ({ anonymous }) => anonymous],
    ['file-backed', ({ fileBacked }) => fileBacked],
  ];
  return kinds.map(([kind, bytesOf]) => {
    const [early, late] = [EARLY, LATE].map(({ from, to }) =>
      median(samples.filter(({ seq }) => seq > from && seq <= to).map(bytesOf)),
    );
    return {
      measure: `soak: ${kind} memory after ${counted(LATE.from)} events`,
      ours: megabytes(late),
      peer: `${megabytes(early)} from ${counted(EARLY.from)} to ${counted(EARLY.to)}`,
      ratio: early > 0 ? `${times(late / early)} as much` : '',
      target: { text: `${FLAT}× as much`, met: late <= FLAT * early },
    };
  });
}

async function soak(path: string, folder: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const events = switching(grid, EVENTS, 100);
  const sender = new Sender(events);
  let port = '0';
  let subscriber: Subscriber | undefined;

  /** One process on the folder, from its start until `work` ends it. */
  const life = <T>(work: (client: Client, url: string, pid: number) => Promise<T>) =>
    withServer([...serveArgs(path, folder), '--port', port], async (url, pid) => {
      port = new URL(url).port;
      const client = new Client(url);
      const { seq } = await client.summary();
      if (seq < sender.confirmed)
        throw new Error(`${sender.confirmed} events were confirmed, and ${seq} are left`);
      await (subscriber ??= new Subscriber(client)).reaches(seq);
      return work(client, url, pid);
    });

  try {
    for (const { atEvent, afterMs } of KILLS) {
      await life(async (client, _url, pid) => {
        while (sender.confirmed < atEvent) await sender.sendNext(client);
        // The next life sends it again, unless it is confirmed in time.
        const inFlight = sender.sendNext(client).catch(() => {});
        await sleep(afterMs);
        process.kill(pid, 'SIGKILL');
        await inFlight;
      });
    }

    const samples: (Memory & { seq: number })[] = [];
    const eventMs = await life(async (client, url, pid) => {
      const [first, startMs] = [sender.confirmed, performance.now()];
      while (sender.confirmed < EVENTS) {
        await sender.sendNext(client);
        samples.push({ seq: sender.confirmed, ...(await memoryOf(url, pid)) });
      }
      process.kill(pid, 'SIGKILL');
      return (performance.now() - startMs) / (EVENTS - first);
    });
    const diskBytes = folderBytes(folder);

    await life(async (client) => {
      const summary = await client.summary();
      const expected = recount(grid, events);
      for (const field of Object.keys(expected) as (keyof Recount)[])
        agree(field, summary[field], expected[field], field === 'unservedMw' ? 1e-6 : 0);
      await checkStored(client, events);
    });

    return [
      {
        measure: `soak: ${counted(EVENTS)} events, ${KILLS.length + 1} kills`,
        ours: `each stored once; ${duration(eventMs)} an event`,
        peer: `${counted(subscriber!.alerts)} alerts, each received once`,
        ratio: '',
      },
      ...memoryRows(samples),
      {
        measure: 'soak: disk',
        ours: megabytes(diskBytes),
        peer: `${counted(diskBytes / EVENTS)} bytes an event`,
        ratio: '',
      },
    ];
  } finally {
    subscriber?.close();
  }
}

export const benchSoak = (path: string): Promise<Row[]> =>
  withFolder((folder) => soak(path, folder));
