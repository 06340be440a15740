import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { demoGrid } from '../../../../libs/generators/demo-grid.js';
import { withSubstations } from '../../../../libs/generators/substations/expand.js';
import { Grid } from '../../../../libs/grid/grid.js';
import { describeSubstation } from '../../../../libs/topology/diagram/describe.js';
import { layOutSubstation } from '../../../../libs/topology/diagram/layout.js';
import { Substations } from '../../../../libs/topology/diagram/substations.js';
import { describeWithData, sharedPath } from '../../../support/shared-data.js';
import { faultsOf } from './inspection.js';

function stationsOf(grid) {
  const substations = new Substations(grid);
  const all = new Set(grid.buses.inOrder().map((bus) => substations.of(bus)));
  return [...all].map(([bus]) => describeSubstation(grid, substations, bus));
}

/** Every diagram is sound, and together they hold each terminal of the grid, on its own node. */
function expectSound(grid) {
  const stations = stationsOf(grid);
  for (const station of stations)
    expect(faultsOf(station, layOutSubstation(station)), station.name).toEqual([]);
  const drawn = stations.flatMap(({ switches, equipment }) => [
    ...switches.flatMap(({ id, from, to }) => [`switch:${id} ${from}`, `switch:${id} ${to}`]),
    ...equipment.flatMap(({ terminals }) =>
      terminals.filter(({ element }) => element).map(({ element, node }) => `${element} ${node}`),
    ),
  ]);
  const nodes = new Set(stations.flatMap((station) => station.nodes.map(({ id }) => id)));
  const model = grid.equipment.flatMap((table) =>
    table.inOrder().flatMap((slot) => {
      // A star point is part of its transformer's symbol.
      const isDrawn = (bus) => nodes.has(bus) || !table.text('transformerId', slot);
      return grid
        .busIds(table, slot)
        .filter(isDrawn)
        .map((bus) => `${table.kind}:${table.id(slot)} ${bus}`);
    }),
  );
  expect(drawn.sort()).toEqual(model.sort());
  return stations;
}

const generated = (layout) => withSubstations(demoGrid({ buses: 60 }), { seed: 1, layout });

describeWithData('the diagrams of public grids', () => {
  it.each([
    ['cgmes/svedala-30.zip', 57],
    ['cgmes/minigrid-2415.zip', 5],
    ['psse/five-bus-node-breaker-35.raw', 3],
    ['psse/three_winding_test.raw', 1],
    ['psse/RTS-GMLC.RAW', 50],
    ['xiidm/nordic32.xiidm', 20],
  ])('are sound in %s', async (file, least) => {
    const grid = await readCompactGrid(sharedPath('grids', file), { warn() {}, substations: true });
    expect(expectSound(grid).length).toBeGreaterThanOrEqual(least);
  });
});

it.each(['single', 'double', 'ring', 'breaker-and-a-half'])('draws every %s soundly', (layout) => {
  expect(expectSound(generated(layout)).length).toBeGreaterThan(20);
});

it('draws a ring in one row, and each diameter in one column', () => {
  const largest = (layout) =>
    stationsOf(generated(layout))
      .filter(({ levels }) => levels.length === 1)
      .sort((a, b) => b.switches.length - a.switches.length)[0];
  const breakersOf = (station) =>
    layOutSubstation(station).switches.filter(
      ({ index }) => station.switches[index].type === 'breaker',
    );
  const ring = breakersOf(largest('ring'));
  expect(ring.length).toBeGreaterThan(3);
  expect(new Set(ring.map(({ y }) => y)).size).toBe(1);
  const half = breakersOf(largest('breaker-and-a-half'));
  expect(new Set(half.map(({ x }) => x)).size).toBe(Math.ceil(half.length / 3));
});

it('moves nothing when switches do', () => {
  const grid = generated('double');
  const before = stationsOf(grid).map(layOutSubstation);
  for (const slot of grid.switches.inOrder()) grid.switches.setInService(slot, slot % 3 === 0);
  expect(stationsOf(grid).map(layOutSubstation)).toEqual(before);
});

it('draws any tangle soundly: loops, parallel switches, lone nodes and long names', () => {
  for (let seed = 1; seed <= Number(process.env.TANGLES ?? 300); seed++) {
    let state = seed;
    const below = (count) => (state = (state * 48271) % 2147483647) % count;
    const name = () => ['a', 'Långt namn på ett fack 12', '変電所の母線', undefined][below(4)];
    const grid = new Grid();
    const [size, levels, share] = [1 + below(16), 1 + below(3), 2 + below(5)];
    const node = (level = below(levels)) => `${level}.${below(size)}`;
    for (let level = 0; level < levels; level++) {
      for (let i = 0; i < size; i++) {
        const nodeType = below(share) === 0 ? 'busbar' : 'node';
        grid.addBus(`${level}.${i}`, {
          nodeType,
          kv: 400 >> level,
          substationId: 'S',
          name: name(),
        });
      }
      for (let i = below(2 * size); i > 0; i--) {
        const switchType = below(2) ? 'breaker' : 'disconnector';
        grid.addSwitch(`${level}s${i}`, node(level), node(level), { switchType, name: name() });
      }
    }
    grid.addBus('far', { substationId: 'F' });
    for (let i = below(size); i > 0; i--) grid.addLine(`l${i}`, node(), below(2) ? node() : 'far');
    for (let i = below(size); i > 0; i--) grid.addLoad(`d${i}`, node(), { name: name() });
    const [station] = stationsOf(grid);
    expect(faultsOf(station, layOutSubstation(station)), `seed ${seed}`).toEqual([]);
  }
});

it('is checked by something that notices a wrong wire and an overlap', () => {
  const [station] = stationsOf(generated('single'));
  const spoilt = (spoil) => {
    const diagram = layOutSubstation(station);
    spoil(diagram);
    return faultsOf(station, diagram).join();
  };
  expect(spoilt(({ wires }) => wires.shift())).toContain('joins');
  expect(
    spoilt(({ labels, switches: [{ x, y }] }) => Object.assign(labels[0], { x, y })),
  ).toContain('overlaps');
});
