// What a diagram says of each voltage and flow.
import type { SubstationState } from '../../../libs/history/map/schemas.js';
import { DOWN, type Side } from '../../../libs/topology/diagram/drawing.js';
import type { SubstationNode, Terminal } from '../../../libs/topology/diagram/schemas.js';

export interface Reading {
  text: string;
  level?: 'warning' | 'critical';
}

const VOLTAGE_CLASSES = [300, 200, 100, 30, 0];
const HEAVY_LOADING = 0.8;
const NOTHING: Reading = { text: '' };

/** Never more than five characters, with its unit's prefix. */
function amount(mega: number): string {
  if (mega >= 9999.5) return `${Math.round(mega / 1000)} G`;
  return `${mega < 9.95 ? mega.toFixed(1) : Math.round(mega)} M`;
}

/** Picks a node's colour in the style sheet. */
export function voltageClass({ levels }: SubstationState, node: SubstationNode): string {
  if (node.energised === null) return 'unknown';
  const { kv = 0 } = levels[node.level];
  return node.energised ? String(VOLTAGE_CLASSES.find((floor) => kv >= floor)) : 'dead';
}

export function voltageAt({ levels }: SubstationState, node: SubstationNode): Reading {
  if (!node.inService) return { text: 'out', level: 'critical' };
  if (node.energised === false) return { text: 'dead', level: 'critical' };
  if (node.vm === undefined) return NOTHING;
  const { kv } = levels[node.level];
  return { text: kv ? `${(node.vm * kv).toPrecision(4)} kV` : `${node.vm.toFixed(3)} p.u.` };
}

/** The arrow points the way that the power goes. */
export function flowAt(terminal: Terminal, node: SubstationNode, side: Side): Reading {
  const { inService, normallyInService, mw, loading } = terminal;
  if (!inService) return normallyInService ? { text: 'out', level: 'critical' } : { text: 'open' };
  if (node.energised === false) return { text: 'dead' };
  if (mw === undefined) return NOTHING;
  const arrow = Math.abs(mw) < 0.05 ? '' : Math.sign(mw) * side === DOWN ? '↓' : '↑';
  const text = `${arrow}${amount(Math.abs(mw))}W`;
  if (loading === undefined) return { text };
  return {
    text: `${text} ${loading < 9.995 ? Math.round(100 * loading) : '>999'}%`,
    level: loading > 1 ? 'critical' : loading >= HEAVY_LOADING ? 'warning' : undefined,
  };
}

/** The same for a screen reader and a tooltip, with the reactive power. */
export function flowInWords(terminal: Terminal, node: SubstationNode): string {
  const { inService, mw, mvar, loading } = terminal;
  if (!inService) return 'out of service';
  if (node.energised === false) return 'dead';
  const power = (value: number | undefined, unit: string) =>
    value === undefined
      ? []
      : `${amount(Math.abs(value))}${unit} ${value < 0 ? 'to' : 'from'} the busbar`;
  const share = loading === undefined ? [] : `loaded to ${Math.round(100 * loading)}%`;
  return [power(mw, 'W'), power(mvar, 'var'), share].flat().join(', ') || 'in service';
}
