import type { ElementKind } from './attributes.js';

export interface Listed {
  count: number;
  /** The first of them. */
  ids: string[];
}

/** How a new edition differs from the grid that a monitor holds. */
export type Difference = Record<ElementKind, Record<'added' | 'removed' | 'changed', Listed>> & {
  /** Outages in force that carry over. */
  outagesKept: number;
  /** Whether the grid's own attributes, such as its base or its DC links, differ. */
  attributesChanged: boolean;
};

export function isEmpty({ bus, line, generator, attributesChanged }: Difference): boolean {
  const lists = [bus, line, generator].flatMap((listing) => Object.values(listing));
  return !attributesChanged && lists.every(({ count }) => count === 0);
}
