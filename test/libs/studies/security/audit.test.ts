import { expect, it } from 'vitest';
import { checkAccounts, checkAlerts } from '../../../support/audit-claims.js';
import {
  AUDITED,
  auditedGrid,
  changesOf,
  directStudies,
  stormOn,
} from '../../../support/audit-storm.js';
import { watching } from './watching.js';

const LAYOUTS = [undefined, 'double', 'ring', 'breaker-and-a-half'];
const seeds = Array.from(
  { length: Number(process.env.GRIDWARDEN_AUDIT_SEEDS ?? 4) },
  (_, k) => 3 + k,
);

/** Unlike a running monitor, it studies every state. */
async function play(seed) {
  const newGrid = () => auditedGrid(seed, LAYOUTS[seed % LAYOUTS.length]);
  const events = stormOn(newGrid(), seed, 24);
  const live = watching(newGrid(), AUDITED);
  const study = async () => [...live.solve(), ...live.screen(), ...(await live.round())];
  const steps = [await study()];
  const at = directStudies(newGrid, events, live.last.status.settings);
  for (const event of events) {
    changesOf(event).forEach(live.change);
    steps.push([...(await live.quick()), ...(await study())]);
  }
  return { steps, at };
}

it.each(seeds)(
  'says nothing untrue, and leaves nothing out, in any state of storm %i',
  async (seed) => {
    const { steps, at } = await play(seed);
    expect(checkAlerts(steps.flat(), at).cleared).toBeGreaterThan(0);
    const standing = new Map();
    steps.forEach((alerts, seq) => {
      for (const alert of alerts) {
        if (alert.state === 'cleared') standing.delete(alert.id);
        else standing.set(alert.id, alert);
      }
      checkAccounts([...standing.values()], at(seq), at(0));
    });
  },
);

it('would notice an early clear, a wrong figure or a missing alert', async () => {
  const { steps, at } = await play(4);
  const raised = steps.flat().filter(({ state }) => state === 'raised');
  expect(new Set(raised.map(({ kind, study }) => `${kind} ${study}`)).size).toBeGreaterThan(3);
  for (const alert of raised) {
    expect(() => checkAlerts([alert, { ...alert, state: 'cleared' }], at), alert.message).toThrow();
    const figure = ['loading', 'vm'].find((name) => alert[name] !== undefined);
    if (figure)
      expect(() => checkAlerts([{ ...alert, [figure]: alert[figure] + 0.002 }], at)).toThrow();
  }
  expect(() => checkAccounts([], at(raised.at(-1).seq), at(0))).toThrow();
});
