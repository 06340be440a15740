// The best single switching action of a bus-branch grid, by solving every one.
import type { Grid } from '../../../libs/grid/grid.js';
import { IslandSearch } from '../../../libs/grid/island-search.js';
import type { Violation } from '../../../libs/powerflow/schemas.js';
import { supposing, switched } from '../../../libs/studies/remedies/action.js';
import { bestFirst, Goal, improves, type Outcome } from '../../../libs/studies/remedies/goal.js';
import { State } from '../../../libs/studies/remedies/state.js';
import { isNormallyOpen } from '../../../libs/studies/remedies/switching/candidate.js';
import { OutageStudy } from '../../../libs/studies/security/outage-study.js';
import { boundsOf, type SecuritySettings } from '../../../libs/studies/security/settings.js';

/** Every one that helps and splits nothing after the loss of a line, the best first. */
export function everySwitching(
  grid: Grid,
  lost: string,
  targets: Violation[],
  settings: SecuritySettings,
): Outcome[] {
  const { lines } = grid;
  return supposing(grid, [switched(lines, lines.find(lost), 'outage')], () => {
    const before = new State(grid, settings);
    const goal = new Goal(before.figures, targets);
    const main = before.islands.toSorted((a, b) => b.flow.buses.length - a.flow.buses.length)[0];
    const others = before.islands.filter((one) => one !== main).map(({ summary }) => summary);
    const slots = [...main.flow.solution!.network.lines];
    const study = new OutageStudy(grid, new IslandSearch(grid), main.flow, boundsOf(settings));
    const opened = study
      .runMany(slots.map((slot) => ({ lines: [slot], buses: [], generators: [] })))
      .map((summary, k) => ({
        changes: [switched(lines, slots[k], 'outage')],
        figures: before.figuresWith([summary!, ...others]),
      }));
    const closed = lines
      .inOrder()
      .filter((slot) => isNormallyOpen(lines, slot))
      .map((slot) => [switched(lines, slot, 'restore')])
      .map((changes) => ({
        changes,
        figures: supposing(grid, changes, () => new State(grid, settings).figures),
      }));
    return [...opened, ...closed]
      .filter(({ figures }) => figures.islands === before.figures.islands)
      .flatMap(
        ({ changes, figures }) => goal.judge([{ kind: 'switching', changes }], figures) ?? [],
      )
      .filter((outcome) => improves(outcome, goal.start))
      .sort(bestFirst);
  });
}
