// The shapes of a one-line diagram. A switch is solid while it is closed, and hollow while open.
import type { JSX } from 'preact';
import type { Equipment, SubstationSwitch } from '../../../libs/topology/diagram/schemas.js';

const circle = (x: number, y: number, r: number) =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

export const SWITCHES: Record<SubstationSwitch['type'], { noun: string; path: string }> = {
  breaker: { noun: 'Breaker', path: 'M-6.2-6.2H6.2V6.2H-6.2Z' },
  disconnector: { noun: 'Disconnector', path: 'M0-6.2L4.8 0L0 6.2L-4.8 0Z' },
  'load-break': { noun: 'Load-break switch', path: circle(0, 0, 6.2) },
};

/** From the terminal at the origin down the page, within the room that the layout keeps. */
export const EQUIPMENT: Record<Equipment['type'], { noun: string; paths: string[] }> = {
  line: { noun: 'Line', paths: ['M0 0V36M-5 28L0 37L5 28'] },
  transformer: {
    noun: 'Transformer',
    paths: [`M0 0V4${circle(0, 14, 10)}`, `${circle(0, 26, 10)}M0 36V40`],
  },
  series: { noun: 'Line', paths: ['M0 0V8M-5 8H5V32H-5ZM0 32V40'] },
  generator: {
    noun: 'Generator',
    paths: [`M0 0V9${circle(0, 20, 11)}M-6 20q3-7 6 0t6 0`],
  },
  injection: { noun: 'Injection', paths: ['M0 0V10M-10 10H10V30H-10ZM-10 30L10 10'] },
  load: { noun: 'Load', paths: ['M0 0V16M-7 16H7L0 30Z'] },
  shunt: { noun: 'Shunt', paths: ['M0 0V8M-5 8H5V24H-5ZM0 24V29M-8 29H8M-5 33H5M-2 37H2'] },
  'dc-link': { noun: 'DC link', paths: ['M0 0V8M-9 8H9V26H-9ZM-5 15H5M-5 19H5M0 26V37'] },
};

export const THREE_WINDINGS = [
  `M0 0V6${circle(0, 14, 8)}`,
  `${circle(-7, 25, 8)}M-7 33V40`,
  `${circle(7, 25, 8)}M7 33V40`,
];

export function DiagramLegend(): JSX.Element {
  const sample = (label: string, shape: JSX.Element) => (
    <li key={label}>
      <svg class="one-line" viewBox="-15 -9 30 18" aria-hidden="true">
        {shape}
      </svg>
      {label}
    </li>
  );
  const { breaker, disconnector } = SWITCHES;
  return (
    <ul aria-label="Legend of the diagram">
      {Object.values(SWITCHES).map(({ noun, path }) =>
        sample(noun, <path class="closed" d={path} />),
      )}
      {sample(
        'Open',
        <>
          <path d={breaker.path} transform="translate(-7)" />
          <path d={disconnector.path} transform="translate(8)" />
        </>,
      )}
      {sample('Not as normal', <rect class="abnormal" x="-8" y="-8" width="16" height="16" />)}
      {sample('Energised, coloured by voltage', <path data-voltage="300" d="M-15 0H15" />)}
      {sample('Dead', <path class="wire" data-voltage="dead" d="M-15 0H15" />)}
    </ul>
  );
}
