// Crashes each stage at random moments, so that it restarts from an old checkpoint and repeats itself.
// Some crashes lose the checkpoint too, and some leave a former owner writing beside the new one.
import { expect, it } from 'vitest';
import { Random } from '../../libs/graph/random/random.js';
import { feederGrid } from '../../libs/generators/feeders.js';
import { loadMessages } from '../../libs/stages/load.js';
import { WatchedAlerter } from '../../libs/stages/alerter/watched-alerter.js';
import { Pipeline } from '../../libs/history/replay/pipeline.js';
import { View } from '../../libs/stages/gateway/view.js';
import { Router } from '../../libs/stages/router/router.js';
import { Shard } from '../../libs/stages/shard/shard.js';
import { randomStory } from '../support/random-story.js';

const PARTITIONS = 3;
const loading = (grid) => [...loadMessages(grid, { name: '', fingerprint: '' }, '')];

/** `loses` may drop a message for good, which no real log does unless it is damaged. */
function simulate(random, inputs, loses?) {
  const topics = { events0: inputs.map((input) => JSON.stringify({ ...input, arrivalMs: 0 })) };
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
    return { input: topic(input), restore, saved, offset: 0, machine: restore(new Map()) };
  });
  const formerOwners = [];
  const faults = { crashes: 0, wipes: 0, freezes: 0 };

  function restart(stage) {
    stage.machine = stage.restore(new Map(stage.saved.entries));
    stage.offset = stage.saved.offset;
  }

  function checkpoint({ machine, saved, offset }) {
    const changed = new Map();
    machine.save(changed);
    for (const [name, value] of changed) {
      if (value === null) saved.entries.delete(name);
      else saved.entries.set(name, value);
    }
    saved.offset = offset;
  }

  const hasWork = (stage) => stage.offset < stage.input.length && stage.turnsLeft !== 0;
  for (let busy; (busy = [...stages, ...formerOwners].filter(hasWork)).length > 0;) {
    const stage = random.pick(busy);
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
      if (faults.wipes < 2 && random.chance(0.1)) {
        faults.wipes++;
        stage.saved = { offset: 0, entries: new Map() };
      }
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

function story(seed) {
  const { grid, next } = randomStory(seed);
  // Some ids repeat, and what they bring is then refused in both runs alike.
  const texts = Array.from({ length: 50 }, (_, i) => JSON.stringify({ ...next(), id: i % 47 }));
  const inputs = [
    ...loading(grid).map((control) => ({ control })),
    ...texts.map((text) => ({ text })),
  ];
  return { grid, texts, inputs };
}

it('ends with the alerts and summary of a run without faults', () => {
  const total = { crashes: 0, wipes: 0, freezes: 0 };
  for (let seed = 0; seed < 200; seed++) {
    const { grid, texts, inputs } = story(seed);
    const pipeline = new Pipeline(grid);
    const alerts = texts.flatMap((text) => pipeline.submit(text).alerts);

    const run = simulate(new Random(seed), inputs);
    expect(run.alerts, `seed ${seed}`).toEqual(alerts);
    expect(run.summary, `seed ${seed}`).toEqual(pipeline.summary);
    for (const fault in total) total[fault] += run.faults[fault];
  }
  expect(total.crashes).toBeGreaterThan(1000);
  expect(Math.min(total.wipes, total.freezes)).toBeGreaterThan(100);
});

it.each([
  ['a step', (topic, { type, step }) => topic === 'results' && type === 'step' && step === 9],
  ["a shard's answer", (_topic, { type, step }) => type === 'totals' && step === 1],
  ['part of a hand-over', (topic, { step, index }) => topic === 'commands' && step + index === 2],
  ['an alert', (topic, { cursor }) => topic === 'alerts' && cursor === 2],
  ['a summary', (topic, { tick }) => topic === 'alerts' && tick === 9],
])('stops if the log loses %s', (_what, loses) => {
  expect(() => simulate(new Random(1), story(5).inputs, loses)).toThrow(/the log has a gap/);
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
