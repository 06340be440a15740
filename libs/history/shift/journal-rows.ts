// What each step of the log was, in words.
import { elementOf } from '../../alerts/cause.js';
import type { JournalRow } from '../../alerts/incidents/schemas.js';
import { nameChanges } from '../../stages/alerter/sentences.js';
import type { Instruction, StepHeader } from '../../stages/messages.js';

type Words = Pick<JournalRow, 'type' | 'text' | 'by' | 'element'>;

const NAMED_ALERTS = 5;

const because = (words?: string) => (words ? `: ${words}` : '');

function eventWords(event: NonNullable<StepHeader['event']>): Words | undefined {
  const { changes, changeCount, cause, scan, order } = event;
  if (scan && changeCount === 0) return undefined;
  const element = changes.length > 0 ? elementOf(changes[0]).join(':') : undefined;
  if (order) {
    const value = order.value === undefined ? '' : ` (set to ${order.value})`;
    return { type: 'override', text: `${cause}${value}`, by: order.by, element };
  }
  const unsaid = changes.some((change) => change.cause === cause) ? undefined : cause;
  const what = changeCount > 0 ? nameChanges(changes, changeCount) : 'no change';
  return { type: 'event', text: `${what}${because(unsaid)}`, element };
}

function instructionWords(instruction: Instruction): Words | undefined {
  switch (instruction.type) {
    case 'acknowledge': {
      const { alerts, by, note } = instruction;
      if (alerts.length === 0) return undefined;
      const others = alerts.length - NAMED_ALERTS;
      const named =
        alerts.slice(0, NAMED_ALERTS).join(', ') + (others > 0 ? ` and ${others} more` : '');
      return { type: 'acknowledgement', text: `acknowledged ${named}${because(note)}`, by };
    }
    case 'shelve': {
      const { alert, minutes, subject, by, reason } = instruction;
      const what = subject ? `the subject of ${alert}` : alert;
      const done = minutes > 0 ? `shelved ${what} for ${minutes} min` : `unshelved ${what}`;
      return { type: 'shelf', text: done + because(reason), by };
    }
    case 'note': {
      const { element, text, by } = instruction;
      const on = `note on ${element.replace(':', ' ')}`;
      return {
        type: 'note',
        text: text === null ? `removed a ${on}` : on + because(text),
        by,
        element,
      };
    }
    default:
      return undefined;
  }
}

/** Nothing for the monitor's own steps, or for a scan that switched nothing. */
export function journalRow(header: StepHeader): JournalRow | undefined {
  const { step, seq, arrivalMs, event, instruction } = header;
  const words = event ? eventWords(event) : instruction && instructionWords(instruction);
  if (words === undefined) return undefined;
  const time = new Date(event?.timeMs ?? arrivalMs).toISOString();
  return { step, seq, time, ...words, text: words.text[0].toUpperCase() + words.text.slice(1) };
}
