/** Moves over the rows of a sheet that are not blank. */
export interface Cursor {
  /** The present row's trimmed cells. */
  cells: string[];
  line: number;
  /** Whether the row is a comment. Its cells are what follows the mark. */
  comment: boolean;
  /** Why the row could not be split into cells. */
  problem?: string;
  next(): boolean;
}

/** One way of cutting a sheet into cells. */
export interface Layout {
  open(): Cursor;
  /** When the point in `1.200` could mark thousands. */
  doubtPoint: 'never' | 'beside decimal commas' | 'always';
}

/** A CSV file or a worksheet. */
export interface Sheet {
  /** As messages name it. */
  file: string;
  /** The file's stem or the worksheet's name, which tells what it holds. */
  name: string;
  /** The one that shows the best header is used. */
  layouts: Layout[];
}
