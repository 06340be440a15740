import { NONE } from '../graph/arrays/lists.js';
import { InputError, quote } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { busBranch } from '../topology/bus-branch/bus-branch.js';
import { DcModel } from './dc.js';
import { Dispatch } from './dispatch.js';
import { IslandSearch, linesOf } from '../grid/island-search.js';
import { Network, placeOf } from './network.js';
import { requireElectricalData, slackOf, withSavedOptions } from './requests.js';
import { supplyOf } from './supply.js';

/**
 * The share of a line's DC flow that moves to each line of its island when it is lost, in file
 * order. Ties have none.
 */
export function outageFactors(source: Grid, id: string | number): Map<string, number> {
  requireElectricalData(source);
  const { grid } = busBranch(source);
  const { lines } = grid;
  const refuse = (reason: string) => new InputError(`line ${quote(id)} ${reason}`);
  const slot = lines.resolve(String(id));
  if (slot === NONE) throw refuse('is not in the grid');
  if (!grid.conducts(slot)) throw refuse('does not conduct, so it has no flow to move');
  const [buses] = new IslandSearch(grid).around([lines.bus(slot)]);
  const slack = slackOf(grid, withSavedOptions(grid, {}));
  const { reference } = supplyOf(grid, buses, slack);
  // With one reference the factors are the same wherever it is, so the island needs no generator.
  const origin = reference === NONE ? buses[0] : reference;
  const network = new Network(grid, buses, linesOf(grid, buses), origin);
  // This marks each external grid as a reference.
  if (reference !== NONE) {
    new Dispatch(network, { reference, slack, remoteControl: false, limitReference: false });
  }
  const lost = placeOf(network.lines, slot);
  if (network.ties.includes(lost)) throw refuse('has no impedance, so it has no outage factors');
  const factors = new Float64Array(network.lines.length);
  const [known] = new DcModel(network).outageFactors([lost], [factors]);
  if (!known) throw refuse('splits its island when it is lost, so its flow has nowhere to go');
  const ties = new Set(network.ties.map((line) => network.lines[line]));
  const others = lines.sort([...network.lines].filter((line) => !ties.has(line)));
  return new Map(others.map((line) => [lines.id(line), factors[placeOf(network.lines, line)]]));
}
