import type { JSX } from 'preact';
import { whole } from '../format.js';
import { liveSeq } from '../state/live.js';
import { at } from '../state/view.js';

/** The event that a study's figure describes, unless that is the one on show. */
export function AsOf({ seq }: { seq: number | undefined }): JSX.Element | null {
  if (seq === undefined || seq === (at.value ?? liveSeq.value)) return null;
  return <span class="chip">at event {whole(seq)}</span>;
}
