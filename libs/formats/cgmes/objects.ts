// The objects of a CIM model, merged from all its profiles.
import { FileError, InputError, quote } from '../../grid/errors.js';
import { plainNumber } from '../input/values.js';

export class CimObject {
  /** By the name after the point: `r` for `ACLineSegment.r`. A reference holds an id. */
  readonly values: Record<string, string | undefined> = { __proto__: null } as never;
  /** False while profiles have only added to it, with `rdf:about`. */
  defined = false;

  constructor(
    readonly id: string,
    public type: string,
    public file: string,
    public line: number,
  ) {}

  get name(): string | undefined {
    return this.values.name || undefined;
  }

  get label(): string {
    const { type, id, name } = this;
    return `${type.slice(0, 60)} ${quote(id)}${name && name !== id ? ` (${quote(name)})` : ''}`;
  }

  fault(reason: string): FileError {
    return new FileError({ file: this.file, line: this.line }, `${this.label}: ${reason}`);
  }

  optionalNumber(property: string): number | undefined {
    const text = this.values[property];
    if (text === undefined || text === '') return undefined;
    const value = plainNumber(text);
    if (Number.isFinite(value)) return value;
    throw this.fault(`${property} must be a number, not ${quote(text)}`);
  }

  /** Required, unless there is a value for its absence. */
  number(property: string, absent?: number): number {
    const value = this.optionalNumber(property) ?? absent;
    if (value === undefined) throw this.fault(`it has no ${property}`);
    return value;
  }

  flag(property: string, absent: boolean): boolean {
    const text = this.values[property];
    if (text === undefined) return absent;
    if (/^(true|1)$/i.test(text)) return true;
    if (/^(false|0)$/i.test(text)) return false;
    throw this.fault(`${property} must be true or false, not ${quote(text)}`);
  }

  /** An enumeration's literal: `patl` for `LimitKind.patl`. */
  literal(property: string): string | undefined {
    const text = this.values[property];
    return text?.slice(text.lastIndexOf('.') + 1);
  }
}

const BOUNDARY_SET = 'the boundary set (EQ_BD, and TP_BD in 2.4.15) that the model was made with';

const SUPPLIERS: Record<string, string> = {
  BaseVoltage: BOUNDARY_SET,
  ConnectivityNode: BOUNDARY_SET,
  TopologicalNode: `the model's TP profile, and ${BOUNDARY_SET}`,
};

export class CimModel {
  readonly objects = new Map<string, CimObject>();
  /** The ids of models that a header depends on, and that no file is. */
  absentModels: string[] = [];
  private types: Map<string, CimObject[]> | undefined;

  /** The objects of these classes. Ask only once every profile is read. */
  all(...types: string[]): CimObject[] {
    this.types ??= groupBy(
      [...this.objects.values()].filter((object) => object.defined),
      (object) => object.type,
    );
    return types.flatMap((type) => this.types!.get(type) ?? []);
  }

  /** Finds the objects of some classes that refer to an object through a property. */
  referrers(property: string, ...types: string[]): (target: CimObject) => CimObject[] {
    const groups = groupBy(this.all(...types), (object) => this.follow(object, property));
    return (target) => groups.get(target) ?? [];
  }

  /** Undefined if the object lacks the property. A reference to nothing is a fault. */
  optional(object: CimObject, property: string): CimObject | undefined {
    const id = object.values[property];
    if (id === undefined) return undefined;
    const target = this.objects.get(id);
    if (target?.defined) return target;
    const supplier = SUPPLIERS[property] ?? 'the profile or boundary set that defines it';
    const absent = this.absentModels.slice(0, 3).map(quote).join(', ');
    const hint = absent && `; the headers depend on models that are not here: ${absent}`;
    throw object.fault(`its ${property} ${quote(id)} is in no file; supply ${supplier}${hint}`);
  }

  follow(object: CimObject, property: string): CimObject {
    const target = this.optional(object, property);
    if (target === undefined) throw object.fault(`it has no ${property}`);
    return target;
  }

  /** Visits the objects of some classes, and gives the grid's complaint about one its place. */
  each(types: string[], visit: (object: CimObject) => void): void {
    for (const object of this.all(...types)) placed(object, () => visit(object));
  }
}

export function placed<T>(object: CimObject, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const unplaced = error instanceof InputError && !(error instanceof FileError);
    throw unplaced ? object.fault(error.message) : error;
  }
}

export function groupBy<Key, Item>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return groups;
}

export const inOrderOf = (property: string, objects: CimObject[]): CimObject[] =>
  objects.toSorted((a, b) => a.number(property, 0) - b.number(property, 0));
