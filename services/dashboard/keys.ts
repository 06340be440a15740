import { signal } from '@preact/signals';
import { diagramOf } from './diagram/shown.js';
import { VIEWS } from './panels/views.js';
import { acknowledge, listedAlerts, mayAct } from './state/alarms.js';
import { playOrPause, step } from './state/playback.js';
import { switchTheme } from './state/session.js';
import { switchSound } from './state/sound.js';
import {
  chosenAlert,
  goLive,
  mark,
  overlay,
  OVERLAYS,
  selected,
  startWhatIf,
  tab,
} from './state/view.js';

export const helping = signal(false);

function moveAmongAlarms(by: number): void {
  const rows = [...document.querySelectorAll<HTMLElement>('[data-alarm-row]')];
  const here = rows.indexOf(document.activeElement as HTMLElement);
  rows[Math.max(0, Math.min(rows.length - 1, here + by))]?.focus();
}

function acknowledgeFocused(): void {
  if (!mayAct.value) return;
  const row = document.activeElement?.closest('.alarms li');
  if (row) row.querySelector<HTMLElement>(':scope > .row > [data-acknowledge]')?.click();
  else acknowledge(listedAlerts.value.filter(({ id }) => id === chosenAlert.value));
}

function nextOverlay(): void {
  overlay.value = OVERLAYS[(OVERLAYS.indexOf(overlay.value) + 1) % OVERLAYS.length];
}

function switchDiagram(): void {
  diagramOf.value = diagramOf.value ? undefined : selected.value;
}

function deselect(): void {
  selected.value = undefined;
  mark([]);
}

type Shortcut = [key: string, meaning: string, act: () => unknown];

const SHORTCUTS: Shortcut[] = [
  ['/', 'Search', () => document.getElementById('search')?.focus()],
  ['j', 'Next alarm', () => moveAmongAlarms(1)],
  ['k', 'Previous alarm', () => moveAmongAlarms(-1)],
  ['a', 'Acknowledge it', acknowledgeFocused],
  [
    'f',
    'Filter the list',
    () => document.querySelector<HTMLElement>('.side [type=search]')?.focus(),
  ],
  ['m', 'Go to the map; then arrows, +, − and 0', () => document.getElementById('map')?.focus()],
  ['d', 'Diagram of the chosen element, or back to the map', switchDiagram],
  ['o', 'Next overlay', nextOverlay],
  ['l', 'Back to live', goLive],
  ['w', 'What-if', () => startWhatIf()],
  ['p', 'Play or pause the past', playOrPause],
  [',', 'One event back', () => step(-1)],
  ['.', 'One event on', () => step(1)],
  ...VIEWS.flatMap(({ key, title, name }): Shortcut[] =>
    key ? [[key, title, () => (tab.value = name)]] : [],
  ),
  ['s', 'Mute or sound the alarm', switchSound],
  ['t', 'Light or dark', switchTheme],
  ['Escape', 'Clear the selection', deselect],
  ['?', 'This list', () => (helping.value = true)],
];

export const meanings = SHORTCUTS.map(([key, meaning]) => ({ key, meaning }));

export function listenToKeys(): void {
  addEventListener('keydown', (event) => {
    const typing = (event.target as Element).matches(
      'input:not([type=range], [type=checkbox]), select, textarea',
    );
    if (typing || helping.value || event.ctrlKey || event.metaKey || event.altKey) return;
    const shortcut = SHORTCUTS.find(([key]) => key === event.key);
    if (!shortcut) return;
    event.preventDefault();
    shortcut[2]();
  });
}
