// The views beside the map. To add one, add its line.
import type { JSX } from 'preact';
import { Alarms } from './alarms.js';
import { Attack } from './attack.js';
import { Cascades } from './cascades.js';
import { Contingencies } from './contingencies.js';
import { Data } from './data.js';
import { Journal } from './journal.js';
import { Notes } from './notes.js';
import { Outages } from './outages.js';
import { OutagePlan } from './plan.js';
import { Violations } from './violations.js';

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
  { name: 'outages', title: 'Outages', group: 'Operation', key: '5', Panel: Outages },
  { name: 'journal', title: 'Journal', group: 'Operation', key: '6', Panel: Journal },
  { name: 'notes', title: 'Notes', group: 'Operation', key: '7', Panel: Notes },
  { name: 'data', title: 'Data quality', group: 'Operation', key: '8', Panel: Data },
  { name: 'violations', title: 'Violations', group: 'Studies', key: '4', Panel: Violations },
  {
    name: 'contingencies',
    title: 'Contingencies',
    group: 'Studies',
    key: '2',
    Panel: Contingencies,
  },
  { name: 'cascades', title: 'Cascades', group: 'Studies', key: '9', Panel: Cascades },
  { name: 'plan', title: 'Plan', group: 'Studies', key: 'n', Panel: OutagePlan },
  { name: 'attack', title: 'Attack', group: 'Studies', key: '3', Panel: Attack },
];
