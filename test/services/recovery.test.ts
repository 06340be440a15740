// Crashes each stage at random moments, so that it restarts from an old checkpoint and repeats itself.
// Some crashes lose the checkpoint too, and some leave a former owner writing beside the new one.
// Meanwhile snapshots are taken and old records dropped. GRIDWARDEN_SEEDS sets the number of runs.
import { expect, it } from 'vitest';
import { Random } from '../../libs/graph/random/random.js';
import { feederGrid } from '../../libs/generators/feeders.js';
import { retentionOf } from '../../libs/log/snapshots/retention.js';
import { saveInto } from '../../libs/runtime/save-into.js';
import { pointMessages } from '../../libs/stages/router/telemetry/point-map.js';
import { loadMessages, newestRules } from '../../libs/stages/load.js';
import { WatchedAlerter } from '../../libs/stages/alerter/watched-alerter.js';
import { Stages } from '../../libs/history/replay/stages.js';
import { View } from '../../libs/stages/gateway/view.js';
import { Router } from '../../libs/stages/router/router.js';
import { Shard } from '../../libs/stages/shard/shard.js';
import { randomStory } from '../support/random-story.js';
import { substationEvent, substationGrid } from '../support/substation-grid.js';

const SEEDS = Number(process.env.GRIDWARDEN_SEEDS ?? 200);
const PARTITIONS = 3;
const loading = (grid) => [...loadMessages(grid, { name: '', fingerprint: '' }, '')];

/** `loses` may drop a message for good, which no real log does unless it is damaged. */
function simulate(random, inputs, loses?) {
  const topics = { events0: inputs.map((input) => JSON.stringify(input)) };
  const topic = (name) => (topics[name] ??= []);
  const published = new Map();
  const publish = ({ cursor, alert }) => {
    // A gateway that restarts must give each cursor the same alert as before.
    const before = published.get(cursor) ?? alert;
    if (JSON.stringify(before) !== JSON.stringify(alert)) expect(alert).toEqual(before);
    published.set(cursor, alert);
  };
  const stages = [
    ['events0', (entries) => new Router(PARTITIONS, entries)],
    ...[0, 1, 2].map((p) => [`commands${p}`, (entries) => new Shard(p, entries)]),
    ['results0', (entries) => new WatchedAlerter(entries)],
    ['alerts0', (entries) => new View(entries, publish)],
  ].map(([input, restore]) => {
    const saved = { offset: 0, entries: new Map() };
    return {
      name: input,
      input: topic(input),
      restore,
      saved,
      offset: 0,
      machine: restore(new Map()),
    };
  });
  const formerOwners = [];
  const faults = { crashes: 0, wipes: 0, freezes: 0, rebuilds: 0, dropped: 0 };
  const snapshots = [];
  const starts = {};

  /** As in a cluster: each stage's last checkpoint, whatever its moment. History is kept for two more. */
  function snapshotAndDrop() {
    const states = stages.map(({ saved }) => ({ ...saved, entries: new Map(saved.entries) }));
    const places = stages.map(({ name, saved: { offset } }) => ({
      topic: name.slice(0, -1),
      partition: Number(name.at(-1)),
      offset,
    }));
    // A look-back may begin later than the stages do.
    const offsets = { events: stages[0].offset, alerts: topic('alerts0').length };
    const about = {
      offset: 0,
      sections: { all: { from: 0 } },
      deadLetters: 0,
      moment: { offsets },
    };
    snapshots.push({ ...about, takenMs: snapshots.length, stages: { ...places }, states });
    for (const cut of retentionOf(snapshots, snapshots.length - 3).cuts) {
      const name = cut.topic + cut.partition;
      faults.dropped += Math.max(0, cut.offset - (starts[name] ?? 0));
      starts[name] = Math.max(cut.offset, starts[name] ?? 0);
    }
  }

  function wipe(stage) {
    const state = snapshots.at(-1)?.states[stages.indexOf(stage)];
    faults[state?.offset ? 'rebuilds' : 'wipes']++;
    stage.saved = { offset: state?.offset ?? 0, entries: new Map(state?.entries) };
  }

  function restart(stage) {
    stage.machine = stage.restore(new Map(stage.saved.entries));
    stage.offset = stage.saved.offset;
  }

  function checkpoint({ machine, saved, offset }) {
    saveInto(saved.entries, machine);
    saved.offset = offset;
  }

  const takesSnapshots = random.chance(0.75);
  const hasWork = (stage) => stage.offset < stage.input.length && stage.turnsLeft !== 0;
  for (let busy; (busy = [...stages, ...formerOwners].filter(hasWork)).length > 0;) {
    const stage = random.pick(busy);
    if (stage.offset < (starts[stage.name] ?? 0)) {
      if (stage.turnsLeft === undefined) throw new Error(`${stage.name} was dropped unread`);
      stage.turnsLeft = 0;
      continue;
    }
    if (takesSnapshots && random.chance(0.01)) snapshotAndDrop();
    const outputs = {};
    const send = (name, message, partition = 0) =>
      loses?.(name, message) || (outputs[name + partition] ??= []).push(JSON.stringify(message));
    stage.machine.apply(JSON.parse(stage.input[stage.offset]), { send }, stage.offset++);
    const fenced = stage.turnsLeft !== undefined;
    const crash = !fenced && random.chance(0.02);
    for (const [name, messages] of Object.entries(outputs)) {
      // Each partition gets a beginning of its share, whatever the others get.
      topic(name).push(...messages.slice(0, crash ? random.below(messages.length + 1) : Infinity));
    }
    if (fenced) {
      stage.turnsLeft--;
    } else if (crash) {
      faults.crashes++;
      if (faults.wipes < 2 && random.chance(0.15)) wipe(stage);
      restart(stage);
    } else if (random.chance(0.005)) {
      faults.freezes++;
      formerOwners.push({ ...stage, turnsLeft: 1 + random.below(20) });
      restart(stage);
    } else if (stage.machine.settled && random.chance(0.2)) {
      checkpoint(stage);
    }
  }
  return { faults, alerts: [...published.values()], summary: stages.at(-1).machine.summary };
}

function plainStory(seed) {
  const { grid, next } = randomStory(seed);
  // Some ids repeat, and what they bring is then refused in both runs alike.
  const events = Array.from({ length: 40 }, (_, i) => ({ ...next(), id: i % 37 }));
  return { controls: loading(grid), events };
}

/** Switching, by events and by scans of mixed quality, among moving loads. */
function substationStory(seed) {
  const random = new Random(seed);
  const grid = substationGrid(random, 4);
  const pointsOf = (table, rest) =>
    table.inOrder().map((slot) => {
      const id = table.id(slot);
      return { point: id, kind: table.kind, element: id, ...rest };
    });
  const switches = pointsOf(grid.switches, { quantity: 'status', open: '1', closed: '2' });
  const loads = pointsOf(grid.loads, { quantity: 'mw' });
  const reading = (points, values) => ({
    point: random.pick(points).point,
    value: random.pick(values),
    quality: random.pick(['good', 'good', 'good', 'suspect', 'invalid']),
  });
  const events = Array.from({ length: 30 }, (_, serial) =>
    random.chance(0.5)
      ? substationEvent(random, grid, serial)
      : {
          type: 'telemetry',
          values: [reading(switches, [1, 2, 2, 0]), reading(loads, [0, 5, 20])],
        },
  );
  const map = pointMessages([...switches, ...loads], 'map');
  return { controls: [newestRules, ...loading(grid), ...map], events };
}

const inputsOf = ({ controls, events }) =>
  [
    ...controls.map((control) => ({ control })),
    ...events.map((event) => ({ text: JSON.stringify(event) })),
  ].map((input, index) => ({ ...input, arrivalMs: 1000 * index }));

it(
  'ends with the alerts and summary of a run without faults',
  () => {
    const total = { crashes: 0, wipes: 0, freezes: 0, rebuilds: 0, dropped: 0 };
    let scans = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const inputs = inputsOf(seed % 3 === 2 ? substationStory(seed) : plainStory(seed));
      const faultless = new Stages(1);
      faultless.onStep = ({ event }) => (scans += Number(event?.scan ?? 0));
      const alerts = inputs.flatMap((input) => faultless.feed(input).alerts);

      const run = simulate(new Random(seed), inputs);
      // The router's alerts about its feed belong to no step.
      const ofEvents = run.alerts.filter(({ kind }) => kind !== 'monitor');
      if (JSON.stringify(ofEvents) !== JSON.stringify(alerts))
        expect(ofEvents, `seed ${seed}`).toEqual(alerts);
      expect(run.summary, `seed ${seed}`).toEqual(faultless.summary);
      for (const fault in total) total[fault] += run.faults[fault];
    }
    expect(Math.min(total.crashes, total.dropped, scans)).toBeGreaterThan(3 * SEEDS);
    expect(Math.min(total.wipes, total.freezes, total.rebuilds)).toBeGreaterThan(SEEDS / 4);
  },
  300 * SEEDS,
);

it.each([
  ['a step', (topic, { type, step }) => topic === 'results' && type === 'step' && step === 9],
  ["a shard's answer", (_topic, { type, step }) => type === 'totals' && step === 1],
  ['part of a hand-over', (topic, { step, index }) => topic === 'commands' && step + index === 2],
  ['an alert', (topic, { cursor }) => topic === 'alerts' && cursor === 2],
  ['a summary', (topic, { tick }) => topic === 'alerts' && tick === 9],
])('stops if the log loses %s', (_what, loses) => {
  expect(() => simulate(new Random(1), inputsOf(plainStory(5)), loses)).toThrow(
    /the log has a gap/,
  );
});

it('checkpoints what changed, not the grid', () => {
  const router = new Router(1);
  const shard = new Shard(0);
  const out = { send: (topic, message) => topic === 'commands' && shard.apply(message, out) };
  const savedChars = () =>
    [router, shard].map((stage) => {
      const changed = new Map();
      stage.save(changed);
      return [...changed.values()].join('').length;
    });
  for (const control of loading(feederGrid({ buses: 30_000, loads: true }))) {
    router.apply({ control, arrivalMs: 0 }, out, 0);
  }
  expect(Math.min(...savedChars())).toBeGreaterThan(1_000_000);
  router.apply({ text: '{"type":"line.outage","line":"77"}', arrivalMs: 0 }, out, 0);
  expect(router.grid.lines.out).toBe(1);
  expect(Math.max(...savedChars())).toBeLessThan(500);
});
