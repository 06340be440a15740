// The oracle of screening: take the elements out of a plain grid, and count everything again.
import { Random } from '../../../../libs/graph/random/random.js';
import { PlainGrid } from '../../../support/plain-grid.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const pairs = (islands) => sum(islands.map(({ length }) => length * (length - 1)));
const load = (buses) => sum(buses.map((bus) => Math.max(0, bus.loadMw ?? 0)));

/** Rings, spurs, parallel lines and loops, with a few elements normally open. */
export function meshedGrid(seed) {
  const random = new Random(seed);
  const plain = new PlainGrid();
  const count = 3 + random.below(9);
  const inService = () => random.chance(0.93);
  const addLine = (from, to) => {
    const line = `l${plain.line.size}`;
    plain.apply({ type: 'line.add', line, from: `b${from}`, to: `b${to}`, inService: inService() });
  };
  for (let bus = 0; bus < count; bus++) {
    const loadMw = random.pick([0, -3, 1.5, 20, 45, 70]);
    plain.apply({ type: 'bus.add', bus: `b${bus}`, loadMw, inService: inService() });
    if (bus > 0) addLine(bus, random.chance(0.6) ? bus - 1 : random.below(bus));
  }
  for (let extra = random.below(7); extra > 0; extra--) {
    addLine(random.below(count), random.below(count));
  }
  for (let unit = 0; unit < seed % 4; unit++) {
    const [bus, maxMw] = [`b${random.below(count)}`, random.pick([0, 90, 90, 90])];
    plain.apply({
      type: 'generator.add',
      generator: `g${unit}`,
      bus,
      maxMw,
      inService: inService(),
    });
  }
  return plain;
}

function* subsets(items, size, start = 0) {
  if (size === 0) return yield [];
  for (let i = start; i < items.length; i++) {
    for (const rest of subsets(items, size - 1, i + 1)) yield [items[i], ...rest];
  }
}

/** `splits` is whether it leaves more islands; `supplyMw` is the served load that it loses. */
export function lossOf(plain, { lines = [], buses = [], generators = [] }, state = 'now') {
  const served = (islands) => load(islands.filter((i) => plain.energised(i, state)).flat());
  const before = plain.components(state);
  const servedBefore = served(before);
  const lost = [
    ...lines.map((id) => plain.line.get(id)),
    ...buses.map((id) => plain.bus.get(id)),
    ...generators.map((id) => plain.generator.get(id)),
  ].filter((element) => element[state]);
  for (const element of lost) element[state] = false;
  const after = plain.components(state);
  const supplyMw = servedBefore - served(after);
  const cutOff = before.map((island) => {
    const pieces = after.filter((piece) => island.includes(piece[0]));
    const energised = pieces.filter((piece) => plain.energised(piece, state));
    const sizes = (energised.length > 0 ? energised : pieces).map((piece) => piece.length);
    return pieces.flat().length - Math.max(0, ...sizes);
  });
  for (const element of lost) element[state] = true;
  return {
    lossPairs: pairs(before) - pairs(after),
    lossMw: plain.generator.size > 0 ? supplyMw : load(lost),
    supplyMw,
    busesCutOff: sum(cutOff),
    islands: after.length,
    splits: after.length > before.length,
  };
}

/** Every in-service bus, and every minimal splitting set of up to `depth` lines, with its loss. */
export function allContingencies(plain, depth) {
  const cuts = [];
  for (let size = 1; size <= depth; size++) {
    for (const lines of subsets([...plain.line.keys()], size)) {
      if (cuts.some((cut) => cut.lines.every((line) => lines.includes(line)))) continue;
      const loss = lossOf(plain, { lines });
      if (loss.splits) cuts.push({ lines, buses: [], ...loss });
    }
  }
  const buses = [...plain.bus.values()]
    .filter((bus) => bus.now)
    .map(({ id }) => ({ lines: [], buses: [id], ...lossOf(plain, { buses: [id] }) }));
  return [...cuts, ...buses];
}
