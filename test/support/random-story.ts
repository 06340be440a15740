import { Random } from '../../libs/graph/random/random.js';
import { PlainGrid } from './plain-grid.js';

/**
 * A small random grid and valid events of every type, with parallel lines, self-loops, normally
 * open elements and ids that come back after a removal. `plain` follows each event that is drawn.
 */
export function randomStory(seed) {
  const random = new Random(seed);
  const plain = new PlainGrid();
  const withGenerators = seed % 4 !== 0;
  const any = (kind) => random.pick([...plain[kind].keys()]);
  const inService = () => random.chance(0.88);
  const loadMw = () => random.pick([0, 0, -2, 1, 2.5, 40, 120]);

  function freeId(kind) {
    let number = 1;
    while (plain[kind].has(`${kind[0]}${number}`)) number++;
    return `${kind[0]}${number}`;
  }

  function add(kind) {
    const event = { type: `${kind}.add`, [kind]: freeId(kind), inService: inService() };
    if (kind === 'bus') return { ...event, loadMw: loadMw() };
    if (kind === 'generator')
      return { ...event, bus: any('bus'), mw: 3, maxMw: random.pick([0, 50, 50]) };
    const twin = random.chance(0.15) && plain.line.get(any('line'));
    return { ...event, from: twin?.from ?? any('bus'), to: twin?.to ?? any('bus') };
  }

  function draw() {
    const kind = random.pick(['line', 'line', 'line', 'bus', withGenerators ? 'generator' : 'bus']);
    const action = random.pick([
      'outage',
      'outage',
      'restore',
      'restore',
      'add',
      'add',
      'update',
      'remove',
    ]);
    if (plain.bus.size === 0) return add('bus');
    if (action === 'add' || plain[kind].size === 0) return add(kind);
    const out = [...plain[kind].values()].filter((element) => !element.now);
    const id = action === 'restore' && out.length > 0 ? random.pick(out).id : any(kind);
    const update = {
      bus: { loadMw: loadMw() },
      line: { x: 0.1 },
      generator: { maxMw: random.pick([0, 9]) },
    };
    return { type: `${kind}.${action}`, [kind]: id, ...(action === 'update' && update[kind]) };
  }

  const happen = (event) => (plain.apply(event), event);
  const buses = 4 + random.below(22);
  for (let i = 0; i < buses; i++) happen(add('bus'));
  for (let i = buses * random.between(0.3, 1.2); i > 0; i--) happen(add('line'));
  for (let i = 0; withGenerators && i < 3; i++) happen(add('generator'));

  return {
    plain,
    grid: plain.toGrid(),
    next() {
      if (random.chance(0.8)) return happen(draw());
      const events = Array.from({ length: 1 + random.below(8) }, () => happen(draw()));
      return { type: 'batch', events };
    },
  };
}
