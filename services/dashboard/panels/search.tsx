import { batch, signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Matches, Named } from '../../../libs/history/map/schemas.js';
import { limits } from '../../../libs/grid/limits.js';
import { diagramOf } from '../diagram/shown.js';
import { capital } from '../format.js';
import { follow } from '../state/follow.js';
import { client } from '../state/session.js';
import { at, inspect } from '../state/view.js';

const text = signal('');
const active = signal(0);

const found = follow({
  subject: () => (text.value.trim() ? { text: text.value, seq: at.value } : undefined),
  keep: true,
  ask: (query) => client.value.get<Matches>('search', query),
});

function choose({ kind, id, substation }: Named): void {
  batch(() => {
    inspect(`${kind}:${id}`);
    if (substation !== undefined) diagramOf.value = `${kind}:${id}`;
    text.value = '';
  });
  document.getElementById('search')?.blur();
}

/** Enter may come before the answer to what was typed. */
function chooseActive(): void {
  const stop = found.waiting.subscribe((waiting) => {
    if (waiting) return;
    queueMicrotask(() => {
      stop();
      const match = found.answer.value?.matches.at(active.value);
      if (match) choose(match);
    });
  });
}

function Match({ match }: { match: Named }) {
  const { kind, id, name, title, place, substation, buses, inService } = match;
  if (substation !== undefined) return <strong>Substation {substation}</strong>;
  return (
    <>
      <strong>{capital(title ?? `${kind} ${id}`)}</strong> {title === undefined && name}{' '}
      <span class="muted">
        {place ?? buses.join(' – ')}
        {!inService && (kind === 'switch' ? ' open' : ' out')}
      </span>
    </>
  );
}

export function Search(): JSX.Element {
  const matches = found.answer.value?.matches ?? [];
  const onKeyDown = (event: KeyboardEvent) => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (by !== undefined) {
      event.preventDefault();
      active.value = (active.value + by + matches.length) % matches.length || 0;
    }
    if (event.key === 'Enter') chooseActive();
    if (event.key === 'Escape') (event.target as HTMLElement).blur();
  };
  return (
    <div class="search" role="search">
      <input
        id="search"
        role="combobox"
        aria-label="Find equipment or a substation"
        aria-controls="matches"
        aria-expanded={matches.length > 0}
        aria-activedescendant={matches.length > 0 ? `match-${active.value}` : undefined}
        placeholder="Find equipment or a substation  /"
        autocomplete="off"
        maxLength={limits.textChars}
        value={text.value}
        onInput={(event) => {
          text.value = event.currentTarget.value;
          active.value = 0;
        }}
        onKeyDown={onKeyDown}
        onBlur={() => (text.value = '')}
      />
      <ul
        id="matches"
        class="popup"
        role="listbox"
        aria-label="Matches"
        hidden={matches.length === 0}
      >
        {matches.map((match, row) => (
          <li
            key={row}
            id={`match-${row}`}
            role="option"
            aria-selected={row === active.value}
            onMouseDown={() => choose(match)}
          >
            <Match match={match} />
          </li>
        ))}
      </ul>
      {text.value.trim() && matches.length === 0 && !found.waiting.value && (
        <p class="popup empty" role="status">
          {found.fault.value ?? 'Nothing matches.'}
        </p>
      )}
    </div>
  );
}
