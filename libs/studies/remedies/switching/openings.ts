// Lines to open.
import { NONE } from '../../../graph/arrays/lists.js';
import { IslandSearch } from '../../../grid/island-search.js';
import { temporarily } from '../../../grid/temporary-change.js';
import { remainingAfter } from '../sensitivity/linearisation.js';
import type { Survey } from './candidate.js';

function keepsIsland({ view: { grid } }: Survey, search: IslandSearch, line: number): boolean {
  const { lines } = grid;
  return temporarily((change) => {
    change.setInService(lines, line, false);
    return search.smallerSide(lines.bus(line, 0), lines.bus(line, 1)) === undefined;
  });
}

/** The slots of the likeliest lines that split nothing, best first. */
export function likelyOpenings(survey: Survey, most: number, below: number): number[] {
  const { view, linear, openings } = survey;
  const search = new IslandSearch(view.grid);
  const places = [...openings.keys()].filter((line) => openings[line] < below);
  const slots: number[] = [];
  for (const line of places.sort((a, b) => openings[a] - openings[b])) {
    const slot = linear.network.lines[line];
    if (!survey.mayOperate(view.source.lines, slot) || !keepsIsland(survey, search, slot)) continue;
    if (slots.push(slot) === most) break;
  }
  return slots;
}

/** The nodes where switching may matter, most first: the watches' own, then by their lines' estimates. */
export function tellingNodes({ linear, watches, openings }: Survey, most: number): number[] {
  const { nodeOfEnd } = linear.network;
  const now = remainingAfter(watches, () => 0);
  const weight = (line: number) => Math.abs(openings[line] - now);
  const lines = [...openings.keys()].filter((line) => weight(line) > now / 100);
  const ends = (line: number) => [nodeOfEnd[2 * line], nodeOfEnd[2 * line + 1]];
  const own = watches.slice(0, 3).flatMap(({ line, node }) => (line === NONE ? node : ends(line)));
  const others = lines.sort((a, b) => weight(b) - weight(a)).flatMap(ends);
  return [...new Set([...own, ...others])].slice(0, most);
}

/** The slots of the lines without impedance at those nodes. They are couplers, and have no estimate. */
export function tieOpenings(survey: Survey, nodes: number[]): number[] {
  const { ties, nodeOfEnd, lines } = survey.linear.network;
  const search = new IslandSearch(survey.view.grid);
  return nodes
    .flatMap((node) => ties.filter((line) => nodeOfEnd[2 * line] === node))
    .map((line) => lines[line])
    .filter((slot) => survey.mayOperate(survey.view.source.lines, slot))
    .filter((slot) => keepsIsland(survey, search, slot));
}
