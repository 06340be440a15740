// A long study that runs when asked, with the live security settings, on the state on show.
import { signal, type ReadonlySignal } from '@preact/signals';
import type { JSX } from 'preact';
import { messageOf } from '../../../libs/grid/errors.js';
import type { SecurityOptions } from '../../../libs/powerflow/schemas.js';
import { client } from '../state/session.js';
import { at, mode } from '../state/view.js';
import { AsOf } from './as-of.js';

type Ask<Answer> = (
  options: SecurityOptions & { seq?: number },
  signal: AbortSignal,
) => Promise<Answer>;

export interface StudyRequest<Answer> {
  answer: ReadonlySignal<Answer | undefined>;
  fault: ReadonlySignal<string | undefined>;
  running: ReadonlySignal<boolean>;
  run: (ask: Ask<Answer>) => Promise<void>;
  cancel: () => void;
}

const POLL_MS = 500;

/** The first round tells them. Without them a study would use another model, and other contingencies. */
async function liveSettings(signal: AbortSignal): Promise<SecurityOptions> {
  for (;;) {
    const { security } = await client.value.studies();
    if (security?.settings.include) return security.settings;
    if (security?.state === 'failed') throw new Error(`The AC N-1 has failed: ${security.reason}`);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    signal.throwIfAborted();
  }
}

export function studyRequest<Answer>(): StudyRequest<Answer> {
  const answer = signal<Answer | undefined>(undefined);
  const fault = signal<string | undefined>(undefined);
  const running = signal(false);
  let latest: AbortController | undefined;
  async function run(ask: Ask<Answer>): Promise<void> {
    latest?.abort();
    const request = (latest = new AbortController());
    answer.value = fault.value = undefined;
    running.value = true;
    try {
      const seq = at.value;
      const result = await ask({ ...(await liveSettings(request.signal)), seq }, request.signal);
      if (!request.signal.aborted) answer.value = result;
    } catch (error) {
      if (!request.signal.aborted) fault.value = messageOf(error);
    }
    if (latest === request) running.value = false;
  }
  return { answer, fault, running, run, cancel: () => latest?.abort() };
}

/** One button for both, so that it keeps the focus. */
export function RunOrCancel(props: {
  of: Pick<StudyRequest<unknown>, 'running' | 'cancel'>;
  label: string;
  onRun: () => void;
  disabled?: boolean;
}): JSX.Element {
  const { of, label, onRun, disabled } = props;
  return (
    <button disabled={disabled} onClick={of.running.value ? of.cancel : onRun}>
      {of.running.value ? 'Cancel' : label}
    </button>
  );
}

/** Which state an answer describes, where that is not the one on show. */
export function Basis({ seq }: { seq: number }): JSX.Element {
  return (
    <>
      {' '}
      <AsOf seq={seq} /> {mode.value === 'whatif' && <span class="chip">without the what-if</span>}
    </>
  );
}
