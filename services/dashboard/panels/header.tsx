import type { JSX } from 'preact';
import { clock, plural } from '../format.js';
import { helping } from '../keys.js';
import { picture } from '../map/picture.js';
import { link, liveSummary } from '../state/live.js';
import { step } from '../state/playback.js';
import { access, now, switchTheme, token } from '../state/session.js';
import { blocked, muted, switchSound } from '../state/sound.js';
import { changes, goLive, mode, startWhatIf } from '../state/view.js';
import { Icon } from './parts.js';
import { Search } from './search.js';

const LINK_NAMES = {
  connecting: 'Connecting',
  live: 'Connected',
  lost: 'Disconnected',
  stale: 'No feed',
  locked: 'Signed out',
};

function lookBack(): void {
  changes.value = undefined;
  step(0);
}

function GridName() {
  const summary = liveSummary.value;
  return (
    <p class="grid-name">
      <strong>{picture.value?.name}</strong>{' '}
      {summary && `${plural(summary.buses, 'bus', 'buses')} · ${plural(summary.lines, 'line')}`}
    </p>
  );
}

function Connection() {
  const { state } = link.value;
  return (
    <p class={`connection ${state}`}>
      <span role="status">{LINK_NAMES[state]}</span> <time>{clock(now.value)}</time>
    </p>
  );
}

function Sound() {
  const isBlocked = blocked.value && !muted.value;
  return (
    <>
      {isBlocked && (
        <button class="warning" title="The browser plays nothing before a click">
          Allow sound
        </button>
      )}
      <button
        class="quiet"
        aria-label="Mute the alarm"
        aria-pressed={muted.value}
        title={muted.value ? 'Muted' : 'Mute the alarm'}
        onClick={switchSound}
      >
        <Icon name={muted.value ? 'muted' : 'sound'} />
      </button>
    </>
  );
}

export function Header(): JSX.Element {
  return (
    <header>
      <h1>
        <img src="dashboard/icon.svg" alt="" />
        gridwarden
      </h1>
      <GridName />
      <div class="modes" role="group" aria-label="Mode">
        <button aria-pressed={mode.value === 'live'} onClick={goLive}>
          Live
        </button>
        <button aria-pressed={mode.value === 'whatif'} onClick={() => startWhatIf()}>
          What-if
        </button>
        <button aria-pressed={mode.value === 'past'} onClick={lookBack}>
          Past
        </button>
      </div>
      <Search />
      <Connection />
      <Sound />
      {token.value && (
        <button onClick={() => (token.value = '')}>
          Sign out {access.value?.name ?? access.value?.role}
        </button>
      )}
      <button
        class="quiet"
        aria-label="Switch between light and dark"
        title="Light or dark"
        onClick={switchTheme}
      >
        <Icon name="theme" />
      </button>
      <button
        class="quiet"
        aria-label="Keyboard shortcuts"
        title="Keyboard shortcuts"
        onClick={() => (helping.value = true)}
      >
        <Icon name="keys" />
      </button>
    </header>
  );
}
