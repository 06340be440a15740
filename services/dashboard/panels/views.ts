// The views beside the map. To add one, add its line.
import type { JSX } from 'preact';
import { Alarms } from './alarms.js';
import { Attack } from './attack.js';
import { Contingencies } from './contingencies.js';

export interface View {
  /** In the address. */
  name: string;
  title: string;
  /** A wall shows one view of each group at once. */
  group: 'Operation' | 'Studies';
  key?: string;
  Panel: () => JSX.Element;
}

export const VIEWS: View[] = [
  { name: 'alarms', title: 'Alarms', group: 'Operation', key: '1', Panel: Alarms },
  {
    name: 'contingencies',
    title: 'Contingencies',
    group: 'Studies',
    key: '2',
    Panel: Contingencies,
  },
  { name: 'attack', title: 'Attack curves', group: 'Studies', key: '3', Panel: Attack },
];
