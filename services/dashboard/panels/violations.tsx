import type { JSX } from 'preact';

export function Violations(): JSX.Element {
  return <p class="empty">Not monitored.</p>;
}
