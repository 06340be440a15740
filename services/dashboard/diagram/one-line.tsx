// Paints a laid-out substation in its present state.
import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { SubstationState } from '../../../libs/history/map/schemas.js';
import {
  junctions,
  SIZES,
  type Feeder,
  type Label,
  type Wire,
} from '../../../libs/topology/diagram/drawing.js';
import type { Diagram } from '../../../libs/topology/diagram/layout.js';
import { moveFocus } from './focus.js';
import { flowAt, flowInWords, voltageAt, voltageClass, type Reading } from './readings.js';
import { EQUIPMENT, SWITCHES, THREE_WINDINGS } from './symbols.js';

/** A wire's casing stops short of its ends, so it opens a gap only in what it crosses. */
const CASING_INSET = 4;

export interface OneLineProps {
  station: SubstationState;
  diagram: Diagram;
  scale: number;
  /** How some elements are picked out, by key. */
  halos: Map<string, 'chosen' | 'supposed'>;
  choose: (key: string, inService: boolean) => void;
  /** Goes to the substation of a bus. */
  travel: (bus: string) => void;
}

type Box = [x: number, y: number, width: number, height: number];

const trace = ({ from, to }: Wire) => `M${from.x} ${from.y}L${to.x} ${to.y}`;
const rect = ([x, y, width, height]: Box) => ({ x, y, width, height, rx: 3 });
const around = ({ x, y, width }: Label): Box => [x - 2, y - SIZES.line / 2, width + 4, SIZES.line];

function casing({ from, to }: Wire): string {
  const [top, bottom] = [Math.min(from.y, to.y), Math.max(from.y, to.y)];
  const isLong = bottom - top > 2 * CASING_INSET;
  return isLong ? `M${from.x} ${top + CASING_INSET}V${bottom - CASING_INSET}` : '';
}

export function OneLine(props: OneLineProps): JSX.Element {
  const { station, diagram, scale, halos, choose, travel } = props;
  const nodes = new Map(station.nodes.map((node) => [node.id, node]));
  const dots = useMemo(() => junctions(diagram.wires), [diagram]);
  const [stop, setStop] = useState(0);
  const inkOf = (node: string) => voltageClass(station, nodes.get(node)!);
  const terminalOf = ({ index, terminal }: Feeder) => station.equipment[index].terminals[terminal];

  // One stop for the Tab key; the arrows move among the rest.
  let controls = 0;
  const control = (name: string, box: Box, act: () => void, shape: ComponentChildren, key = '') => {
    const place = controls++;
    return (
      <g
        key={place}
        role="button"
        aria-label={name}
        tabindex={place === stop ? 0 : -1}
        data-halo={halos.get(key)}
        onClick={act}
        onFocus={() => setStop(place)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' && event.key !== ' ') return;
          event.preventDefault();
          act();
        }}
      >
        <title>{name}</title>
        <rect class="reach" {...rect(box)} />
        {shape}
      </g>
    );
  };

  const switches = diagram.switches.map(({ index, x, y, horizontal }) => {
    const { id, name = id, type, from, to, closed, normallyClosed } = station.switches[index];
    const state = `${closed ? 'closed' : 'open'}${closed === normallyClosed ? '' : `, normally ${closed ? 'open' : 'closed'}`}`;
    const ink = inkOf(nodes.get(from)!.energised ? from : to);
    const shape = (
      <g transform={`translate(${x} ${y}) rotate(${horizontal ? 90 : 0})`} data-voltage={ink}>
        {closed !== normallyClosed && <rect class="abnormal" {...rect([-10, -10, 20, 20])} />}
        <path class={closed ? 'closed' : 'open'} d={SWITCHES[type].path} />
      </g>
    );
    const key = `switch:${id}`;
    const label = `${SWITCHES[type].noun} ${name}, ${state}`;
    return control(label, [x - 12, y - 12, 24, 24], () => choose(key, closed), shape, key);
  });

  const equipment = diagram.equipment.map(({ index, x, y, side }) => {
    const { id, name = id, type, terminals, to } = station.equipment[index];
    const [{ element, node, inService }] = terminals;
    const { noun, paths } = EQUIPMENT[type];
    const isOut = terminals.some((one) => !one.inService && one.normallyInService);
    const shape = (
      <g transform={`translate(${x} ${y}) scale(1 ${side})`}>
        {(terminals.length === 3 ? THREE_WINDINGS : paths).map((path, i) => (
          <path
            key={i}
            d={path}
            data-voltage={terminals[i].inService ? inkOf(terminals[i].node) : 'dead'}
          />
        ))}
        {isOut && <path class="out" d="M-7 13L7 27M7 13L-7 27" />}
      </g>
    );
    const called = name === noun ? noun : `${noun} ${name}`;
    const label = `${called}${to ? ` to ${to.name}` : ''}, ${flowInWords(terminals[0], nodes.get(node)!)}`;
    if (element === undefined) {
      return (
        <g key={`fixed ${index}`} role="img" aria-label={label}>
          {shape}
        </g>
      );
    }
    const box: Box = [
      x - SIZES.endHalfWidth,
      side < 0 ? y - SIZES.end : y,
      2 * SIZES.endHalfWidth,
      SIZES.end,
    ];
    return control(label, box, () => choose(element, inService), shape, element);
  });

  const labels = diagram.labels.map((label, row) => {
    const { x, y, kind } = label;
    const write = ({ text, level }: Reading) => (
      <text key={`text ${row}`} x={x} y={y} class={`${kind}-label`} data-level={level}>
        {text}
      </text>
    );
    if (label.kind === 'voltage') return write(voltageAt(station, nodes.get(label.node)!));
    if (label.kind === 'flow') {
      const terminal = terminalOf(label.feeder);
      return write(flowAt(terminal, nodes.get(terminal.node)!, label.side));
    }
    if (label.kind === 'destination') {
      const { name, bus } = station.equipment[label.feeder.index].to!;
      return control(`Go to ${name}`, around(label), () => travel(bus), write(label));
    }
    if (label.kind !== 'busbar') return write(label);
    const node = nodes.get(label.node)!;
    const key = `bus:${node.id}`;
    const name = [`Busbar ${node.name ?? node.id}`, voltageAt(station, node).text]
      .filter(Boolean)
      .join(', ');
    return control(name, around(label), () => choose(key, node.inService), write(label), key);
  });

  const wires = (vertical: boolean) =>
    diagram.wires
      .filter(({ from, to }) => (from.x === to.x) === vertical)
      .map((wire, row) => (
        <path
          key={row}
          class={wire.busbar ? 'wire busbar' : 'wire'}
          d={trace(wire)}
          data-voltage={inkOf(wire.node)}
        />
      ));

  return (
    <svg
      class="one-line"
      role="group"
      aria-label={`One-line diagram of ${station.name}`}
      viewBox={`0 0 ${diagram.width} ${diagram.height}`}
      width={Math.floor(diagram.width * scale)}
      height={Math.floor(diagram.height * scale)}
      onKeyDown={moveFocus}
    >
      <g aria-hidden="true">
        <g>{wires(false)}</g>
        <path class="casing" d={diagram.wires.map(casing).join('')} />
        <g>{wires(true)}</g>
        {dots.map(({ x, y, node }, row) => (
          <circle key={row} cx={x} cy={y} r="2.6" class="closed" data-voltage={inkOf(node)} />
        ))}
      </g>
      {switches}
      {equipment}
      {labels}
    </svg>
  );
}
