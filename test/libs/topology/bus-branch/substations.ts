import { Grid } from '../../../../libs/grid/grid.js';

const SWITCH_TYPES = ['breaker', 'breaker', 'disconnector'];
export const pick = (random, items) => items[Math.floor(random.next() * items.length)];

/** Four voltage levels wired at random, so that every odd arrangement turns up. */
export function randomSubstations(random) {
  const grid = new Grid();
  const chance = (share) => random.next() < share;
  const nodes = [];
  for (let level = 0; level < 4; level++) {
    const own = [];
    for (let n = 0; n < 7; n++) {
      const id = `${level}.${n}`;
      const nodeType = pick(random, [
        'busbar',
        'busbar',
        'node',
        'node',
        'node',
        'node',
        undefined,
      ]);
      grid.addBus(id, { nodeType, shuntMvar: chance(0.1) ? 5 : undefined });
      for (let k = 0; n > 0 && k < (chance(0.3) ? 2 : 1); k++) {
        const attributes = { switchType: pick(random, SWITCH_TYPES), inService: chance(0.9) };
        grid.addSwitch(`s${id}.${k}`, id, pick(random, own), attributes);
      }
      own.push(id);
    }
    nodes.push(...own);
  }
  const node = () => pick(random, nodes);
  for (let i = 0; i < 9; i++) grid.addLine(`l${i}`, node(), node(), { x: 0.1 });
  for (let i = 0; i < 7; i++) grid.addLoad(`d${i}`, node(), { mw: 2 ** i });
  for (let i = 0; i < 3; i++) {
    grid.addGenerator(`g${i}`, node(), { maxMw: 99, regulatedBus: node(), gridForming: i < 2 });
  }
  const link = { id: 'dc', from: node(), to: node(), inService: true, fromMw: 1, toMw: 1 };
  grid.attributes = { dcLinks: [link] };
  return grid;
}

/** Mostly switching, but also every other kind of change. */
export function randomChange(random, grid, serial) {
  const kind = pick(random, ['switch', 'switch', 'switch', 'line', 'bus', 'load', 'generator']);
  const table = grid.table(kind);
  const some = (from) => from.id(pick(random, from.inOrder()));
  const draw = random.next();
  if (draw < 0.1 || table.count < 2) {
    const buses = Array.from({ length: table.arity }, () => some(grid.buses));
    const attributes = { bus: { nodeType: 'node' }, load: { mw: 3 }, generator: { maxMw: 9 } }[
      kind
    ];
    return { kind, action: 'add', id: `new${serial}`, buses, attributes };
  }
  const id = some(table);
  if (draw < 0.17) return { kind, action: 'remove', id };
  if (draw < 0.3 && kind === 'load') return { kind, action: 'update', id, attributes: { mw: 7 } };
  const action = table.inService(table.find(id)) ? 'outage' : 'restore';
  const oneEnd = kind === 'line' && action === 'outage' && draw > 0.7;
  return { kind, action, id, attributes: oneEnd ? { openEnd: 'to' } : undefined };
}

/**
 * Ashby feeds Corley by two lines, one to each of its two busbars, which a coupler joins. An 80 MW
 * load can be put on either busbar, and is on the second. A 60 MW load is on the first.
 */
export function twoStations() {
  const grid = new Grid();
  const add = (id, nodeType, name) =>
    grid.addBus(id, {
      nodeType,
      name,
      kv: 400,
      substationName: id[0] === 'A' ? 'Ashby' : 'Corley',
    });
  const bay = (id, busbar) => {
    add(`${id}.mid`, 'node');
    add(id, 'node');
    grid.addSwitch(`${id}.d`, busbar, `${id}.mid`, { switchType: 'disconnector' });
    grid.addSwitch(`${id}.b`, `${id}.mid`, id);
    return id;
  };
  add('A', 'busbar', '1');
  add('C1', 'busbar', '1');
  add('C2', 'busbar', '2');
  grid.addSwitch('coupler', 'C1', 'C2');
  grid.addGenerator('unit', bay('Ag', 'A'), { maxMw: 500 });
  grid.addLine('1', bay('Al1', 'A'), bay('Cl1', 'C1'), { x: 0.1 });
  grid.addLine('2', bay('Al2', 'A'), bay('Cl2', 'C2'), { x: 0.1 });
  grid.addLoad('town', bay('Ct', 'C1'), { mw: 60 });
  grid.addLoad('mill', bay('Cm', 'C2'), { mw: 80 });
  grid.addSwitch('Cm.d1', 'C1', 'Cm.mid', { switchType: 'disconnector', inService: false });
  return grid;
}

export const operate = (target, action, ...ids) =>
  ids.forEach((id) => target.apply({ kind: 'switch', action, id }));
