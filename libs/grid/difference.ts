import { elementKinds } from './attributes.js';

export interface Listed {
  count: number;
  /** The first of them. */
  ids: string[];
}

export type Listing = Record<'added' | 'removed' | 'changed', Listed>;

/** How a new edition differs from the grid that a monitor holds. */
export type Difference = Record<'bus' | 'line' | 'generator', Listing> & {
  /** These two only if either grid has some. */
  load?: Listing;
  switch?: Listing;
  /** Outages in force that carry over. */
  outagesKept: number;
  /** Whether the grid's own attributes, such as its base or its DC links, differ. */
  attributesChanged: boolean;
};

export function isEmpty(difference: Difference): boolean {
  const lists = elementKinds.flatMap((kind) => Object.values(difference[kind] ?? {}));
  return !difference.attributesChanged && lists.every(({ count }) => count === 0);
}
