// What nobody may miss: that the page is not current, or not live.
import type { JSX } from 'preact';
import { clock, duration, whole } from '../format.js';
import { follow } from '../state/follow.js';
import { confirmedMs, isLive, link } from '../state/live.js';
import { client, now } from '../state/session.js';
import { past } from '../state/shown.js';
import { staleStudies, studyName } from '../state/studies.js';
import { at, goLive, mode } from '../state/view.js';
import { Severity } from './parts.js';

function LinkBanner() {
  const current = link.value;
  if (!('reason' in current)) return null;
  const since = confirmedMs.value;
  return (
    <div class="banner lost" role="alert">
      <strong>
        {current.state === 'lost' ? 'Connection lost' : 'The monitor has no current feed'}
      </strong>
      <span>
        {since === undefined
          ? 'Nothing has been received yet.'
          : `Everything shown is as it was at ${clock(since)}.`}{' '}
        Trying again… ({current.reason})
      </span>
    </div>
  );
}

function StudyBanner() {
  const stale = staleStudies.value;
  if (stale.length === 0 || !isLive.value) return null;
  const lags = stale.map(({ study, seq, behindSinceMs, failed }) =>
    failed
      ? `${studyName(study)} failed at event ${whole(seq)} (${failed})`
      : `${studyName(study)} has stood at event ${whole(seq)} for ${duration(now.value - behindSinceMs!)}`,
  );
  return (
    <div class="banner stale">
      <Severity level="warning" />
      <strong role="alert">Stale study</strong>
      <span>Alerts may be out of date: {lags.join('; ')}.</span>
    </div>
  );
}

const pastEvent = follow({
  subject: () => at.value,
  ask: (seq) => client.value.journal({ seq, type: ['event', 'override'], limit: 1 }),
});

/** What the event that is looked back at was. The journal leaves out scans that switched nothing. */
function eventWords(): string {
  if (at.value === 0) return ' The grid as loaded.';
  const entry = pastEvent.answer.value?.entries.at(0);
  if (entry === undefined) return '';
  return entry.seq === at.value ? ` ${entry.text}.` : ' New measurements.';
}

function ModeBanner() {
  if (mode.value === 'live') return null;
  const { time } = past.answer.value ?? {};
  const when =
    at.value === undefined ? '' : `event ${whole(at.value)}${time ? `, ${clock(time)}` : ''}`;
  return (
    <div class="banner mode">
      <strong role="status">
        {mode.value === 'whatif' ? 'What-if: not live' : 'The past: not live'}
      </strong>
      <span>
        {mode.value === 'whatif'
          ? `Click lines and buses out or in. The real grid is untouched.${when && ` Starting from ${when}.`}`
          : (past.fault.value ?? `The grid as it was at ${when}.${eventWords()}`)}
      </span>
      <button onClick={goLive}>Back to live</button>
    </div>
  );
}

export function Banners(): JSX.Element {
  return (
    <>
      <LinkBanner />
      <StudyBanner />
      <ModeBanner />
    </>
  );
}
