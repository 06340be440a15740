import type { Grid } from '../../grid/grid.js';
import type { Source } from '../input/source.js';
import { Network } from '../physical/network.js';
import { note } from '../physical/simplifications.js';
import type { Remarks } from '../remarks.js';
import { Branches } from './branches.js';
import { readDocument, type Element } from './document.js';
import { readHvdc } from './hvdc.js';
import { readInjections } from './injections.js';
import { Topology } from './topology.js';

/** Read, or without effect on the results. */
const KNOWN = new Set(
  `network substation voltageLevel nodeBreakerTopology busBreakerTopology bus inj busbarSection switch
  internalConnection line tieLine boundaryLine danglingLine twoWindingsTransformer
  threeWindingsTransformer load generator battery shunt shuntCompensator staticVarCompensator
  vscConverterStation lccConverterStation hvdcLine voltageSourceConverter lineCommutatedConverter
  dcNode dcLine dcSwitch dcGround area extension`.split(/\s+/),
);

/** The extensions that would change a flow, with what happens without them. */
const CONTROLS = new Map([
  ['hvdcAngleDroopActivePowerControl', 'the link stays at its set point'],
  ['generatorRemoteReactivePowerControl', 'the unit injects its targetQ'],
  ['standbyAutomaton', 'the compensator has no standby mode and no fixed susceptance'],
  ['secondaryVoltageControl', 'each unit holds its own target'],
  ['twoWindingsTransformerPhaseAngleClock', 'angles omit the shift of the vector group'],
  ['threeWindingsTransformerPhaseAngleClock', 'angles omit the shift of the vector group'],
]);

export function parseXiidm(source: Source): Grid {
  const { version, members } = readDocument(source);
  const network = new Network(`XIIDM ${version}`);
  const topology = new Topology(members, network);
  new Branches(topology, network).read();
  readInjections(topology, network);
  readHvdc(topology, network);
  for (const member of members) noteUnmodelled(member, network.remarks);
  network.remarks.report(source, network.grid);
  return network.grid;
}

function noteUnmodelled(member: Element, remarks: Remarks): void {
  const { tag } = member;
  if (tag === 'ground') note(remarks, 'ground');
  else if (tag === 'voltageAngleLimit') note(remarks, 'angleLimit');
  else if (!KNOWN.has(tag)) remarks.passOver(`${tag.slice(0, 60)} elements`, 1, 'they do nothing');
  if (member.number('fictitiousP0', 0) !== 0 || member.number('fictitiousQ0', 0) !== 0) {
    remarks.passOver('fictitious injections', 1, 'the slack takes up their power');
  }
  for (const control of tag === 'extension' ? member.children : []) {
    const effect = CONTROLS.get(control.tag);
    if (effect && control.flag('enabled', true))
      remarks.passOver(`${control.tag} extensions`, 1, effect);
  }
}
