// The small pieces that several panels show.
import { computed, signal, type ReadonlySignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { limits } from '../../../libs/grid/limits.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { titleOf } from '../map/names.js';
import type { Followed } from '../state/follow.js';
import { inspect } from '../state/view.js';

const ICONS = {
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  close: 'M4 4l8 8M12 4l-8 8',
  check: 'M3 8.5l3.5 3.5L13 4.5',
  play: 'M5 3l8 5-8 5z',
  pause: 'M5.5 3v10M10.5 3v10',
  back: 'M10 3.5L5.5 8l4.5 4.5',
  on: 'M6 3.5L10.5 8 6 12.5',
  theme: 'M8 2a6 6 0 100 12A6 6 0 008 2v12M8 5h4M8 8h6M8 11h4',
  sound: 'M2 6h2.5L8 3v10L4.5 10H2zM10.5 5.5a3.5 3.5 0 010 5M12.3 3.7a6 6 0 010 8.6',
  muted: 'M2 6h2.5L8 3v10L4.5 10H2zM10.5 6l4 4M14.5 6l-4 4',
  keys: 'M1.5 4h13v8h-13zM4.5 6.7h.1M8 6.7h.1M11.5 6.7h.1M5 9.5h6',
};

export function Icon({ name }: { name: keyof typeof ICONS }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

const SEVERITIES = {
  critical: ['M5 1h6l4 4v6l-4 4H5l-4-4V5z', 'M8 4.5v4M8 11.3v.1'],
  warning: ['M8 1.5l7 13H1z', 'M8 6.3v3.5M8 12.2v.1'],
  info: ['M8 1a7 7 0 100 14A7 7 0 008 1', 'M8 7.5v4M8 4.7v.1'],
};

/** A shape for each severity. It is hollow once the alert has cleared. */
export function Severity({
  level,
  cleared,
}: {
  level: Alert['severity'];
  cleared?: boolean;
}): JSX.Element {
  const [outline, sign] = SEVERITIES[level];
  return (
    <svg
      class={`severity ${cleared ? 'cleared' : level}`}
      viewBox="0 0 16 16"
      role="img"
      aria-label={level}
    >
      <path d={outline} />
      <path d={sign} />
    </svg>
  );
}

export function ElementLink({ to, label }: { to: string; label?: string }): JSX.Element {
  return (
    <button class="link" onClick={() => inspect(to)}>
      {label ?? titleOf(to)}
    </button>
  );
}

/** Stands in for an answer that has not come. */
export function Pending({ of }: { of: Followed<unknown> }): JSX.Element {
  const fault = of.fault.value;
  return (
    <p class={fault ? 'empty warning' : 'empty'}>
      {fault ? `Not available: ${fault}` : 'Working…'}
    </p>
  );
}

export function Choice<T extends string | number>(props: {
  label: string;
  value: T;
  options: [T, string][];
  onChange: (value: T) => void;
}): JSX.Element {
  const { label, value, options, onChange } = props;
  return (
    <select
      aria-label={label}
      value={value}
      onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}
    >
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Filter(props: {
  label: string;
  value: string;
  onChange: (text: string) => void;
}): JSX.Element {
  return (
    <input
      type="search"
      aria-label={props.label}
      placeholder="Filter"
      maxLength={limits.textChars}
      value={props.value}
      onInput={(event) => props.onChange(event.currentTarget.value)}
    />
  );
}

/** Why an action failed, if it did. */
export function Fault({ text }: { text: string | undefined }): JSX.Element | null {
  return text ? (
    <p class="fault critical" role="alert">
      {text}
    </p>
  ) : null;
}

/** Lets a panel ask the monitor only while it is on the page. */
export function whileShown(): { isShown: ReadonlySignal<boolean>; useShown: () => void } {
  const mounted = signal(0);
  const mount = () => {
    mounted.value++;
    return () => void mounted.value--;
  };
  return { isShown: computed(() => mounted.value > 0), useShown: () => useEffect(mount, []) };
}
