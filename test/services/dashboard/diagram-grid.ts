import { Grid } from '../../../libs/grid/grid.js';

/** Ashby feeds Corley over two lines of 100 MVA. Corley's transformer T feeds a town of 120 MW. */
export function twoSubstations() {
  const grid = new Grid();
  const addBusbar = (id, substationName, kv, lon) => {
    const site = { substationId: substationName, substationName, kv, lat: 52 + lon / 4, lon };
    grid.addBus(id, { ...site, nodeType: 'busbar' });
    // A bay: a disconnector, then a breaker. It returns the node at its end.
    return (breaker) => {
      for (const node of [1, 2]) grid.addBus(`${breaker}.${node}`, { ...site, nodeType: 'node' });
      grid.addSwitch(`${breaker}-D`, id, `${breaker}.1`, { switchType: 'disconnector' });
      grid.addSwitch(breaker, `${breaker}.1`, `${breaker}.2`);
      return `${breaker}.2`;
    };
  };
  const ashby = addBusbar('A', 'Ashby', 400, 0);
  const corley = addBusbar('B', 'Corley', 400, 1);
  const town = addBusbar('C', 'Corley', 132, 1);
  for (const n of [1, 2])
    grid.addLine(`L${n}`, ashby(`QA${n}`), corley(`QB${n}`), { x: 0.02, ratingMva: 100 });
  grid.addLine('T', corley('QT'), town('QC'), { x: 0.02, ratingMva: 200 });
  grid.addGenerator('G', ashby('QG'), { mw: 120, maxMw: 10_000, vm: 1 });
  grid.addLoad('town', town('QL'), { name: '<b>Town</b>', mw: 120 });
  return grid;
}
