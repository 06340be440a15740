import { FileError, quote } from '../../grid/errors.js';
import { Faults } from '../input/faults.js';
import { variantsWarning } from '../name-variants.js';

export const KINDS = ['lines', 'buses', 'generators', 'loads', 'switches'] as const;
export type Kind = (typeof KINDS)[number];

/** Ids, by the kind of element. */
export type Elements = Partial<Record<Kind, string[]>>;

export interface ListedContingency extends Elements {
  name?: string;
  remarks?: Record<string, unknown>;
}

const LISTED = 10;

/** Rows whose names look alike on screen belong together, whatever their blanks and accents are made of. */
const keyOf = (name: string) => name.normalize('NFC').replace(/\s+/g, ' ');

/** A list of contingencies, as a reader gathers it row by row. */
export class ListDraft {
  readonly faults = new Faults();
  private readonly contingencies = new Map<string | number, ListedContingency>();
  private readonly unsupported = new Map<ListedContingency, string>();

  constructor(
    private readonly file: string,
    private readonly warn?: (message: string) => void,
  ) {}

  has(name: string): boolean {
    return this.contingencies.has(keyOf(name));
  }

  /** The contingency of that name, which is new unless the name has come before. */
  open(name: string | undefined): ListedContingency {
    const key = name === undefined ? this.contingencies.size : keyOf(name);
    const contingency = this.contingencies.get(key) ?? (name === undefined ? {} : { name });
    this.contingencies.set(key, contingency);
    return contingency;
  }

  add(contingency: ListedContingency, elements: Elements): void {
    for (const kind of KINDS)
      for (const id of elements[kind] ?? []) (contingency[kind] ??= []).push(id);
  }

  /** Part of a contingency would give a wrong answer, so all of it is left out. */
  leaveOut(contingency: ListedContingency, change: string): void {
    if (!this.unsupported.has(contingency)) this.unsupported.set(contingency, change);
  }

  finish(): ListedContingency[] {
    const { file, unsupported } = this;
    this.faults.check();
    const all = [...this.contingencies.values()];
    for (const contingency of all) {
      const kinds = KINDS.filter((kind) => contingency[kind]);
      for (const kind of kinds) contingency[kind] = [...new Set(contingency[kind])];
      if (kinds.length === 0) this.leaveOut(contingency, 'no element');
    }
    const shown = [...unsupported]
      .slice(0, LISTED)
      .map(
        ([{ name }, change]) =>
          `${name === undefined ? 'one without a name' : quote(name)} (${change})`,
      );
    if (unsupported.size > LISTED) shown.push(`${unsupported.size - LISTED} more`);
    const omitted = `${unsupported.size} of ${all.length} contingencies are not studied, as they are not plain outages: ${shown.join('; ')}`;
    if (all.length === 0) throw new FileError({ file }, 'it lists no contingency');
    if (unsupported.size === all.length) throw new FileError({ file }, omitted);
    if (unsupported.size > 0) this.warn?.(`${file}: ${omitted}`);
    const variants = variantsWarning(
      'contingencies',
      all.map(({ name }) => name),
    );
    if (variants) this.warn?.(`${file}: ${variants}`);
    return all.filter((contingency) => !unsupported.has(contingency));
  }
}
