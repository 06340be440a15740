import { NONE } from '../graph/arrays/lists.js';
import { InputError, quote } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { DcModel } from './dc.js';
import { IslandSearch, linesOf } from '../grid/island-search.js';
import { Network, placeOf } from './network.js';
import { requireElectricalData } from './requests.js';

/**
 * The share of a line's DC flow that moves to each line of its island when it is lost, in file
 * order. Ties have none.
 */
export function outageFactors(grid: Grid, id: string | number): Map<string, number> {
  requireElectricalData(grid);
  const { lines } = grid;
  const refuse = (reason: string) => new InputError(`line ${quote(id)} ${reason}`);
  const slot = lines.find(String(id));
  if (slot === NONE) throw refuse('is not in the grid');
  if (!grid.conducts(slot)) throw refuse('does not conduct, so it has no flow to move');
  const [buses] = new IslandSearch(grid).around([lines.bus(slot)]);
  // The factors are the same whichever bus is the reference, so the island needs no generator.
  const network = new Network(grid, buses, linesOf(grid, buses), buses[0]);
  const lost = placeOf(network.lines, slot);
  if (network.ties.includes(lost)) throw refuse('has no impedance, so it has no outage factors');
  const factors = new Float64Array(network.lines.length);
  const [known] = new DcModel(network).outageFactors([lost], [factors]);
  if (!known) throw refuse('splits its island when it is lost, so its flow has nowhere to go');
  const ties = new Set(network.ties.map((line) => network.lines[line]));
  const others = lines.sort([...network.lines].filter((line) => !ties.has(line)));
  return new Map(others.map((line) => [lines.id(line), factors[placeOf(network.lines, line)]]));
}
