// The words of an alert.
import { nameCause } from '../../alerts/cause.js';
import type { Islanding, Words } from '../../alerts/condition.js';
import type { Cause } from '../../alerts/schemas.js';
import { grouped, megawatts } from '../../grid/prose.js';
import type { Figures } from './rules.js';

const NAMED_CAUSES = 3;

/** Why an alert clears. `below` means that its condition stands, but no longer past a threshold. */
export type Ending = 'resolved' | 'moot' | 'below' | { mergedInto: string };

export interface Subject {
  figures: Figures;
  labels: string[];
  words?: Words;
  infeed?: Islanding['infeed'];
}

const percent = (share: number) => `${Number((100 * share).toFixed(1))}%`;

function list(items: string[], total = items.length): string {
  const all = total > items.length ? [...items, `${grouped(total - items.length)} more`] : items;
  return all.length === 1 ? all[0] : `${all.slice(0, -1).join(', ')} and ${all.at(-1)}`;
}

/** "outage of line 7 (bus 4 to 5; lightning)". */
export function nameChanges(changes: Cause[], total = changes.length): string {
  return list(changes.slice(0, NAMED_CAUSES).map(nameCause), total);
}

function nameBuses({ figures: { busCount }, labels, words }: Subject): string {
  if (words?.subject) return words.subject;
  return busCount === 1
    ? `bus ${labels[0]}`
    : `${grouped(busCount)} buses (${list(labels, busCount)})`;
}

function contents({ figures, infeed }: Subject): string {
  const { loadMw = 0, generationMw = 0, capacityMw = 0, strandedMw, energised } = figures;
  const load = loadMw > 0 ? `${megawatts(loadMw)} of load` : 'no load';
  if (energised === null) return loadMw > 0 ? ` with ${load}` : '';
  if (!energised) {
    return strandedMw
      ? ` with ${load} and ${megawatts(strandedMw)} of stranded generation, which cannot hold an island`
      : ` with ${load} and no generation`;
  }
  if (infeed === 'external grid') return ` with ${load}, supplied by an external grid`;
  if (infeed || capacityMw === 0) return ` with ${load}, supplied from outside its normal island`;
  const stranded = strandedMw ? `, of which ${megawatts(strandedMw)} is stranded` : '';
  return ` with ${load} and ${megawatts(generationMw)} of generation (${megawatts(capacityMw)} available)${stranded}`;
}

function nameLoss({ figures, labels, words }: Subject): string {
  return figures.scope === 'grid'
    ? "the grid's connectivity loss"
    : `connectivity loss in the ${grouped(figures.busCount)}-bus region of ${words?.subject ?? `bus ${labels[0]}`}`;
}

function lossFigure({ connectivityLoss, threshold }: Figures): string {
  return `${percent(connectivityLoss!)} (threshold ${percent(threshold!)})`;
}

function advice({ figures: { restoration = [], loadMw }, words }: Subject): string {
  const [best] = restoration;
  const tie =
    words?.tie ??
    (best && { name: `line ${best.line} (bus ${best.from} to ${best.to})`, mw: best.mw });
  if (tie === undefined) return '';
  const limit = tie.mw < loadMw! ? `, but is rated for only ${megawatts(tie.mw)}` : '';
  return `. Closing ${tie.name} would bring supply back${limit}`;
}

function nameUnserved(subject: Subject): string {
  const loads = subject.words?.loads;
  return loads ? `${nameBuses(subject)}, affecting ${loads}` : nameBuses(subject);
}

const verb = ({ figures }: Subject) => (figures.busCount === 1 ? 'is' : 'are');

export function raisedSentence(subject: Subject, cause: string): string {
  const { figures } = subject;
  if (figures.kind === 'islanding') {
    return `${cause} cut off ${nameBuses(subject)}${contents(subject)}`;
  }
  return figures.kind === 'supply-loss'
    ? `${cause} left ${megawatts(figures.loadMw!)} unserved at ${nameUnserved(subject)}${advice(subject)}`
    : `${cause} brought ${nameLoss(subject)} to ${lossFigure(figures)}`;
}

export function updatedSentence(subject: Subject, change: string, origin: Cause[]): string {
  const { figures } = subject;
  if (figures.kind === 'connectivity-loss') {
    return `after ${change}, ${nameLoss(subject)} is ${lossFigure(figures)}`;
  }
  const state =
    figures.kind === 'islanding'
      ? `${nameBuses(subject)} ${verb(subject)} cut off${contents(subject)}`
      : `${megawatts(figures.loadMw!)} is unserved at ${nameUnserved(subject)}`;
  return `after ${change}, ${state}; it began with ${origin.length > 0 ? nameChanges(origin) : 'an earlier change'}${advice(subject)}`;
}

export function clearedSentence(subject: Subject, change: string, ending: Ending): string {
  return `after ${change}, ${outcome(subject, ending)}`;
}

function outcome(subject: Subject, ending: Ending): string {
  const { figures } = subject;
  const merged = typeof ending === 'object' && `now covered by alert ${ending.mergedInto}`;
  if (figures.kind === 'connectivity-loss') {
    return `${nameLoss(subject)} is ${merged || `no longer above ${percent(figures.threshold!)}`}`;
  }
  const buses = nameBuses(subject);
  if (figures.kind === 'islanding') {
    if (merged) return `${buses} ${verb(subject)} still cut off, and ${merged}`;
    if (ending === 'below') return `what remains cut off of ${buses} is below the threshold`;
    return `${buses} ${verb(subject)} no longer ${ending === 'moot' ? 'in service' : 'cut off'}`;
  }
  if (merged) return `the loss of supply at ${buses} is ${merged}`;
  if (ending === 'below') return `the load still unserved at ${buses} is within the threshold`;
  return ending === 'moot'
    ? `no normally served load is left to supply at ${buses}`
    : `supply is back at ${buses}, where ${megawatts(figures.loadMw!)} was unserved`;
}

/** Opens with the N-x of the whole grid. */
export function message(outages: number, sentence: string): string {
  return `N-${outages}: ${sentence}.`;
}
