// A schedule is an outage log about the future. Each outage in it is paired with its restore.
import { checkAgainstGrid } from '../../events/admission.js';
import { parseEvent } from '../../events/events.js';
import { eventType, type Change } from '../../grid/change.js';
import { FileError, InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { isOut } from '../../studies/plan/return-to-service.js';
import { elementOf } from '../../studies/plan/schedule.js';
import type { ScheduledOutage } from '../../studies/plan/schemas.js';
import { eventsOfBytes } from '../events/read.js';
import type { EventText } from '../events/text.js';
import { inputName, readBytes } from '../input/bytes.js';
import type { ReadOptions } from '../read-options.js';

type Dated = Change & { timeMs: number; line: number };

/** With each element under its own id. */
function changesOf(grid: Grid, { text, fault, line }: EventText): Dated[] {
  if (fault) throw new InputError(fault);
  const event = parseEvent(text);
  const other = event.changes.find(({ action }) => action !== 'outage' && action !== 'restore');
  if (other || event.readings || event.order) {
    const what = other ? eventType(other.kind, other.action) : 'telemetry';
    throw new InputError(`a schedule holds only outages, restores and switching, not ${what}`);
  }
  return event.changes.flatMap(({ timeMs, ...change }) => {
    if (timeMs === undefined) throw new InputError('an entry of a schedule needs a time');
    // Without its time, which may well lie before the element's last change.
    const undated = { batch: false, changes: [change] };
    checkAgainstGrid(grid, undated, 0);
    return undated.changes.map((one) => ({ cause: event.cause, ...one, timeMs, line }));
  });
}

/** One bad entry refuses the whole, since a plan without it could look safe. */
export async function scheduleOfBytes(
  file: string,
  bytes: Buffer,
  grid: Grid,
  options: ReadOptions = {},
): Promise<ScheduledOutage[]> {
  const changes = [...(await eventsOfBytes(file, bytes, options, grid))].flatMap((event) => {
    try {
      return changesOf(grid, event);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new FileError({ file, line: event.line }, error.message);
    }
  });
  const outages: ScheduledOutage[] = [];
  /** By element: its outages in force, which one restore ends as it would in a replay. */
  const inForce = new Map<string, ScheduledOutage[]>();
  changes.sort((a, b) => a.timeMs - b.timeMs);
  for (const { kind, id, action, timeMs, attributes, cause, line } of changes) {
    const time = new Date(timeMs).toISOString();
    const element = elementOf({ kind, id });
    const open = inForce.get(element);
    inForce.set(element, open ?? []);
    if (action === 'outage') {
      const openEnd = attributes?.openEnd as ScheduledOutage['openEnd'];
      outages.push({ kind, id, from: time, ...(openEnd && { openEnd }), ...(cause && { cause }) });
      inForce.get(element)!.push(outages.at(-1)!);
    } else if (open?.length) {
      for (const outage of open.splice(0)) outage.to = time;
    } else if (open === undefined && isOut(grid, { kind, id })) {
      outages.push({ kind, id, to: time });
    } else
      options.warn?.(`${file}:${line}: ${element} is in service by then, so this restores nothing`);
  }
  if (outages.length === 0) throw new FileError({ file }, 'the schedule holds no outage');
  return outages;
}

export async function readScheduleFile(
  path: string,
  grid: Grid,
  options?: ReadOptions,
): Promise<ScheduledOutage[]> {
  return scheduleOfBytes(
    inputName(path),
    await readBytes(path, limits.eventFileBytes),
    grid,
    options,
  );
}
