import { afterEach, expect, it, vi } from 'vitest';
import { Progress } from '../../../libs/runtime/progress.js';
import { StageHealth } from '../../../libs/runtime/stage-health.js';
import { Rejections } from '../../../libs/runtime/rejections.js';

afterEach(() => void vi.useRealTimers());

/** Plays seconds in which each stage named sends a heartbeat with that lag. Returns the candidates then. */
function play(health, seconds, lags) {
  for (let second = 0; second < seconds; second++) {
    for (const [stage, lagMs] of Object.entries(lags)) health.record({ stage, lagMs });
    health.tick();
  }
  return health.candidates().map(({ message }) => message);
}

const well = { router: 0, 'shard-0': 0, alerter: 0 };

it('calls a stage silent after five seconds, or fifteen if it has never spoken', () => {
  const health = new StageHealth(1);
  expect(play(health, 15, { router: 0, alerter: 0 })).toEqual([]);
  expect(health.informed).toBe(false);
  expect(play(health, 1, { router: 0, alerter: 0 })).toEqual([
    expect.stringMatching(/^Shard 0 is silent/),
  ]);
  expect(health.informed).toBe(true);
  expect(play(health, 1, well)).toEqual([]);
  expect(play(health, 4, { 'shard-0': 0, alerter: 0 })).toEqual([]);
  expect(play(health, 1, { 'shard-0': 0, alerter: 0 })).toEqual([
    expect.stringMatching(/^The router is silent/),
  ]);
});

it('calls a stage lagging only if that lasts, and until it has well caught up', () => {
  const health = new StageHealth(1);
  expect(play(health, 2, { ...well, router: 60_000 })).toEqual([]);
  expect(play(health, 1, { ...well, router: 10_000 })).toEqual([
    'The router lags by more than 10 s.',
  ]);
  expect(play(health, 9, { ...well, router: 6000 })).toHaveLength(1);
  expect(play(health, 1, { ...well, router: 4000 })).toEqual([]);
});

it('finds the shards busy while one that is alive is a second behind', () => {
  const health = new StageHealth(1);
  const busyAfter = (seconds, lags) => (play(health, seconds, lags), health.shardsAreBusy);
  expect(busyAfter(1, { ...well, router: 9000 })).toBe(false);
  expect(busyAfter(1, { ...well, 'shard-0': 1000 })).toBe(true);
  expect(busyAfter(6, { router: 0 })).toBe(false);
});

it('measures lag by the age of the input, whatever the clock of the log says', () => {
  vi.useFakeTimers();
  const progress = new Progress();
  const batch = (ageMs, behind) => progress.took([{ timeMs: Date.now() - ageMs }], behind);
  batch(3_600_000, 0);
  expect(progress.lagMs).toBe(0);
  vi.advanceTimersByTime(30_000);
  expect(progress.lagMs).toBe(30_000);
  // Never quite at the end, but never far from it.
  batch(200, 5);
  progress.finished();
  expect([progress.lagMs, progress.caughtUp]).toEqual([200, false]);
  batch(100, 0);
  progress.finished();
  expect([progress.lagMs, progress.caughtUp]).toEqual([0, true]);

  vi.advanceTimersByTime(20_000);
  progress.took([], Infinity);
  progress.finished();
  expect(progress.lagMs).toBeGreaterThan(10_000);
});

it('alerts on one rejection that its producer cannot hear of, or on a burst of others', () => {
  const rejections = new Rejections();
  for (let i = 0; i < 19; i++) rejections.add(`reason ${i}`, i, true);
  expect(rejections.standing(20)).toBeUndefined();
  rejections.add('the twentieth', 20, true);
  expect(rejections.standing(60_019)).toBe('reason 0');
  expect(rejections.standing(60_020)).toBeUndefined();
  rejections.add('from Kafka', 100_000, false);
  expect(rejections.standing(100_001)).toBe('from Kafka');
});

it('tells once of a trouble that stages share, and does not take their silence for its end', () => {
  const health = new StageHealth(1);
  const troubles = [{ kind: 'checkpoint', reason: 'Redis is out of reach' }];
  for (const stage of Object.keys(well)) health.record({ stage, lagMs: 0, troubles });
  expect(play(health, 1, {})).toEqual([expect.stringMatching(/not being kept.*out of reach/)]);
  expect(health.stale).toMatch(/^Checkpoints/);
  expect(play(health, 6, { router: 0, alerter: 0 })).toEqual([
    expect.stringMatching(/^Shard 0 is silent/),
    expect.stringMatching(/^Checkpoints/),
  ]);
  expect(health.stale).toMatch(/^Shard 0 is silent/);
  expect([play(health, 1, well), health.stale]).toEqual([[], undefined]);
});
