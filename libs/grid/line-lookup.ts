import { NONE } from '../graph/arrays/lists.js';
import type { LineEnds } from './change.js';
import { InputError, quote } from './errors.js';
import type { Grid } from './grid.js';

const NAMED_LINES = 8;

/** The lines that are the legs of a three-winding transformer. */
export function legsOf({ lines }: Grid, transformerId: string): number[] {
  return [1, 2, 3]
    .map((winding) => lines.find(`${transformerId}:${winding}`))
    .filter((leg) => leg !== NONE && lines.text('transformerId', leg) === transformerId);
}

/** The id of the one line between two buses, either way round. It never guesses among several. */
export function lineBetween(grid: Grid, { from, to, circuit }: LineEnds): string {
  const { lines } = grid;
  const [a, b] = [from, to].map((id) => {
    const bus = grid.buses.find(id);
    if (bus === NONE) throw new InputError(`unknown bus ${quote(id)}`);
    return bus;
  });
  const found = new Set<number>();
  for (let t = lines.terminals.first(a); t !== NONE; t = lines.terminals.next(t)) {
    if (lines.terminals.farBus(t) === b) found.add(lines.terminals.line(t));
  }
  const between = `between buses ${quote(from)} and ${quote(to)}`;
  if (found.size === 0) throw new InputError(`there is no line ${between}`);

  const circuitOf = (line: number) => lines.notes.get(line)?.circuit as string | undefined;
  // A line that stands alone and has no circuit of its own is circuit 1 by convention.
  const matches = (line: number) =>
    circuit === undefined || circuit === (circuitOf(line) ?? (found.size === 1 ? '1' : undefined));
  const all = lines.sort([...found]);
  const matching = all.filter(matches);
  if (matching.length === 1) return lines.id(matching[0]);

  const names = all.slice(0, NAMED_LINES).map((line) => {
    const own = circuitOf(line);
    return `line ${quote(lines.id(line))}${own === undefined ? '' : ` (circuit ${quote(own)})`}`;
  });
  const fault = matching.length > 1 ? 'several lines run' : `no circuit ${quote(circuit)} runs`;
  throw new InputError(`${fault} ${between}; name one of ${names.join(', ')}`);
}
