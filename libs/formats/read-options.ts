export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** What a file cannot say for itself. The command line's flags have the same names. */
export interface ReadOptions {
  /** Told which columns were used, and of what the file holds that was passed over or guessed. */
  warn?: (message: string) => void;
  /** Each `[table.]field=Header`, such as `bus.loadMw=Peak`. With no header, the field is not read. */
  column?: string[];
  /** Of text without a byte-order mark, such as `windows-1250`. */
  encoding?: string;
  decimal?: 'point' | 'comma';
  /** The one worksheet to read, by name. */
  sheet?: string;
  dateOrder?: DateOrder;
  /** Of times that have none: a name such as `Europe/Paris`, or an offset such as `+01:00`. */
  timeZone?: string;
  /** Reads a file's switches and nodes even where that changes its ids or results. */
  substations?: boolean;
  /** Of a file with time series: a snapshot's name, or its number from 1. The first by default. */
  snapshot?: string | number;
}
