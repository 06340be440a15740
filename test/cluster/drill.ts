// A cluster of real processes with a story flowing through it, and what `replay` makes of the same.
import { Client } from 'gridwarden';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, vi } from 'vitest';
import { toNativeJson } from '../../libs/formats/json/read.js';
import {
  collect,
  gridwarden,
  jsonLines,
  launch,
  listening,
  parseLines,
  perEvent,
  scratchFile,
  timeless,
} from '../support/processes.js';
import { randomStory } from '../support/random-story.js';
import { kafkaProducer, newName } from './servers.js';

export const until = (check) => vi.waitFor(check, { timeout: 120_000, interval: 100 });

export const clusterFlags = (servers, name) => [
  ...['--kafka', servers.kafkaAddress, '--redis', servers.redisUrl, '--name', name],
];

/** The series of one metric, as labels and value. */
export async function series({ url }, metric) {
  const text = await (await fetch(`${url}/metrics`)).text();
  const lines = text.matchAll(new RegExp(`^gridwarden_${metric}(?:\\{(.*)\\})? (\\S+)$`, 'gm'));
  return Object.fromEntries([...lines].map(([, labels = '', value]) => [labels, Number(value)]));
}

/** The stages that a process runs now. */
export const stagesOf = async (process) =>
  Object.keys(await series(process, 'stage_lag_seconds'))
    .map((labels) => labels.split('"')[1])
    .sort();

export const status = async ({ url }, path) => (await fetch(url + path)).status;

export class Drill {
  readonly name = newName();
  readonly events = [];
  private readonly gridFile;
  private producer;

  constructor(
    private readonly servers,
    private readonly story = randomStory(5),
    private readonly flags = ['--partitions', 4],
  ) {
    this.gridFile = scratchFile('grid.json', toNativeJson(story.grid));
  }

  args(role) {
    const grid = ['router', 'all'].includes(role) ? ['--grid', this.gridFile] : [];
    return [
      'serve',
      ...clusterFlags(this.servers, this.name),
      '--role',
      role,
      ...grid,
      ...this.flags,
    ];
  }

  start(role, ...more) {
    return listening(...this.args(role), ...more);
  }

  /** For a process that is not expected to come up. */
  launch(role) {
    return launch([...this.args(role), '--port', 0]);
  }

  startAll(...roles) {
    return Promise.all(roles.map((role) => this.start(role)));
  }

  watch(gateway) {
    return collect(new Client(gateway.url), { after: 0 });
  }

  /** As an outside producer does. */
  async produce(messages) {
    this.producer ??= await kafkaProducer(this.servers);
    await this.producer.send({ topic: `${this.name}.events`, messages });
  }

  /** Their ids make a retry by the producer harmless. */
  async send(...events) {
    const numbered = events.map((event, i) => ({ ...event, id: `e${this.events.length + i}` }));
    this.events.push(...numbered);
    await until(() =>
      this.produce(numbered.map((event) => ({ value: JSON.stringify(event), partition: 0 }))),
    );
  }

  play(count) {
    return this.send(...Array.from({ length: count }, () => this.story.next()));
  }

  /** Keeps events flowing before, during and after a fault. */
  async during(fault) {
    await this.play(40);
    let over = false;
    const flowing = (async () => {
      for (let left = 1500; !over && left > 0; left--) await Promise.all([this.play(1), sleep(40)]);
    })();
    const outcome = await fault().finally(() => ((over = true), flowing));
    await this.play(40);
    return outcome;
  }

  reached(stream) {
    return until(() =>
      expect(stream.error ?? stream.summaries.at(-1)?.seq).toBe(this.events.length),
    );
  }

  /** The stream has each per-event alert of `replay` once and in order, and the numbers agree. */
  async expectAsReplay(gateway, stream) {
    await this.reached(stream);
    const file = scratchFile('events.jsonl', jsonLines(this.events));
    const [replay, analysis] = await Promise.all([
      gridwarden('replay', this.gridFile, file, '--json'),
      gridwarden('analyze', this.gridFile, '--events', file, '--json'),
    ]);
    const steps = parseLines(replay.stdout);
    const expected = steps.flatMap((step) => step.alerts).map(timeless);
    expect(expected.length).toBeGreaterThan(0);
    expect(perEvent(stream.alerts)).toEqual(expected);
    expect(stream.alerts.map(({ cursor }) => cursor)).toEqual(stream.alerts.map((_, i) => i + 1));

    const client = new Client(gateway.url);
    await until(async () => expect(await client.summary()).toEqual(steps.at(-1).summary));
    const report = await until(() => client.report({ seq: this.events.length }));
    const { buses, lines } = JSON.parse(analysis.stdout);
    const near = (value) => expect.closeTo(value, 6 - Math.log10(Math.max(1, value)));
    expect(report.lines).toEqual(lines);
    expect(report.buses).toEqual(
      buses.map((bus) => ({
        ...bus,
        betweenness: near(bus.betweenness),
        pagerank: near(bus.pagerank),
      })),
    );
  }
}

/** The `monitor` alerts so far, each as its state and message. */
export const monitorAlerts = (stream) =>
  stream.alerts
    .filter(({ alert }) => alert.kind === 'monitor')
    .map(({ alert }) => `${alert.state}: ${alert.message}`);
