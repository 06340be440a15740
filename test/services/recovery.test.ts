// Crashes each stage at random moments, so that it restarts from an old checkpoint and repeats itself.
import { expect, it } from 'vitest';
import { Random } from '../../libs/scenarios/random.js';
import { feederGrid } from '../../libs/scenarios/feeders.js';
import { loadMessages } from '../../libs/stream/load.js';
import { Alerter } from '../../services/alerter/alerter.js';
import { Pipeline } from '../../services/cli/pipeline.js';
import { View } from '../../services/gateway/view.js';
import { Router } from '../../services/router/router.js';
import { Shard } from '../../services/shard/shard.js';
import { randomStory } from '../support/random-story.js';

const PARTITIONS = 3;
const loading = (grid) => [...loadMessages(grid, { name: '', fingerprint: '' }, '')];

function simulate(random, inputs) {
  const topics = { events0: inputs.map((input) => JSON.stringify({ ...input, arrivalMs: 0 })) };
  const topic = (name) => (topics[name] ??= []);
  const published = new Map();
  const stages = [
    ['events0', (parts) => new Router(PARTITIONS, parts)],
    ...[0, 1, 2].map((p) => [`commands${p}`, (parts) => new Shard(p, parts)]),
    ['results0', (parts) => new Alerter(parts)],
    ['alerts0', (parts) => new View(parts, ({ cursor, alert }) => published.set(cursor, alert))],
  ].map(([input, restore]) => {
    const saved = { offset: 0, parts: new Map() };
    return { input: topic(input), restore, saved, offset: 0, machine: restore(new Map()) };
  });

  let crashes = 0;
  for (let busy; (busy = stages.filter((s) => s.offset < s.input.length)).length > 0;) {
    const stage = random.pick(busy);
    const outputs = [];
    const send = (name, message, partition = 0) =>
      outputs.push([name + partition, JSON.stringify(message)]);
    stage.machine.apply(JSON.parse(stage.input[stage.offset]), { send }, stage.offset++);
    const crash = random.chance(0.03);
    if (crash) outputs.length = random.below(outputs.length + 1);
    for (const [name, message] of outputs) topic(name).push(message);
    if (crash) {
      crashes++;
      stage.machine = stage.restore(new Map(stage.saved.parts));
      stage.offset = stage.saved.offset;
    } else if (stage.machine.settled && random.chance(0.2)) {
      const changed = new Map();
      stage.machine.save(changed);
      for (const [name, part] of changed) {
        if (part === null) stage.saved.parts.delete(name);
        else stage.saved.parts.set(name, part);
      }
      stage.saved.offset = stage.offset;
    }
  }
  return { crashes, alerts: [...published.values()], summary: stages.at(-1).machine.summary };
}

it('ends with the alerts and summary of a run without faults', () => {
  let crashes = 0;
  for (let seed = 0; seed < 150; seed++) {
    const { grid, next } = randomStory(seed);
    // Some ids repeat, and what they bring is then refused in both runs alike.
    const texts = Array.from({ length: 50 }, (_, i) => JSON.stringify({ ...next(), id: i % 47 }));
    const pipeline = new Pipeline(grid);
    const alerts = texts.flatMap((text) => pipeline.submit(text).alerts);

    const inputs = [
      ...loading(grid).map((control) => ({ control })),
      ...texts.map((text) => ({ text })),
    ];
    const run = simulate(new Random(seed), inputs);
    expect(run.alerts, `seed ${seed}`).toEqual(alerts);
    expect(run.summary, `seed ${seed}`).toEqual(pipeline.summary);
    crashes += run.crashes;
  }
  expect(crashes).toBeGreaterThan(1000);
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
