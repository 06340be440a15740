import { Grid } from '../../libs/grid/grid.js';

/** Stations with two busbars and a coupler, or with none, and a bay for each line, unit and load. */
export function substationGrid(random, stations = 6) {
  const grid = new Grid();
  const node = (station, nodeType = 'node') => {
    const id = `n${grid.buses.count}`;
    grid.addBus(id, { nodeType, substationName: `S${station}`, kv: 132 });
    return id;
  };
  const join = (from, to, attributes?) =>
    grid.addSwitch(`s${grid.switches.count}`, from, to, attributes);
  const bars = Array.from({ length: stations }, (_, station) => {
    const pair = [0, 1].map(() => node(station, station % 3 === 2 ? 'node' : 'busbar'));
    join(pair[0], pair[1]);
    return pair;
  });
  const bay = (station) => {
    const [inner, outer] = [node(station), node(station)];
    const closed = random.pick([0, 1]);
    bars[station].forEach((bar, side) =>
      join(bar, inner, { switchType: 'disconnector', inService: side === closed }),
    );
    join(inner, outer, { inService: random.pick([0, 1, 1, 1, 1, 1, 1, 1]) === 1 });
    return outer;
  };
  bars.forEach((_, station) => {
    if (station !== 2)
      grid.addLine(`l${station}`, bay(station), bay((station + 1) % stations), { ratingMva: 5 });
    grid.addLoad(`d${station}`, bay(station), { mw: 10 + station });
    if (station % 2 === 0)
      grid.addGenerator(`g${station}`, bay(station), { mw: 30, gridForming: station !== 2 });
  });
  return grid;
}

/** Mostly switching, and now and then a change to what is installed. */
export function substationEvent(random, grid, serial) {
  const any = (table) => table.id(random.pick(table.inOrder()));
  const status = (kind) => ({
    type: `${kind}.${random.pick(['outage', 'restore', 'restore'])}`,
    [kind]: any(grid.table(kind)),
  });
  const switching = () => ({
    type: random.pick(['switch.open', 'switch.close']),
    switch: any(grid.switches),
  });
  const ends = () => ({
    from: any(grid.buses),
    to: any(grid.buses),
    inService: random.pick([true, false]),
  });
  const rare = [
    () => ({ type: 'switch.add', switch: `x${serial}`, ...ends() }),
    () => ({ type: 'line.add', line: `x${serial}`, ...ends() }),
    () => ({
      type: 'load.add',
      load: `x${serial}`,
      bus: any(grid.buses),
      mw: 1,
      inBusLoad: serial % 2 === 0,
    }),
    () => ({ type: 'bus.add', bus: `x${serial}`, nodeType: 'node' }),
    () => ({ type: 'bus.update', bus: any(grid.buses), nodeType: random.pick(['node', 'busbar']) }),
    () => ({ type: 'bus.remove', bus: any(grid.buses) }),
    () => ({ type: 'switch.remove', switch: any(grid.switches) }),
    () => ({ type: 'load.update', load: any(grid.loads), mw: random.pick([0, 7]) }),
    () => ({ type: 'batch', events: [switching(), status('load'), switching()] }),
    ...['bus', 'line', 'generator', 'load']
      .filter((kind) => grid.table(kind).count > 0)
      .map((kind) => () => status(kind)),
  ];
  return random.pick([switching, switching, random.pick(rare)])();
}
