import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { helping, meanings } from '../keys.js';
import { Icon } from './parts.js';

export function Help(): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const open = helping.value;
  useEffect(() => (open ? dialog.current!.showModal() : dialog.current!.close()), [open]);
  return (
    <dialog
      ref={dialog}
      class="panel"
      aria-label="Keyboard shortcuts"
      onClose={() => (helping.value = false)}
    >
      <div class="heading">
        <h2>Keyboard shortcuts</h2>
        <button class="quiet" aria-label="Close" onClick={() => (helping.value = false)}>
          <Icon name="close" />
        </button>
      </div>
      <dl>
        {meanings.map(({ key, meaning }) => (
          <div key={key}>
            <dt>{meaning}</dt>
            <dd>
              <kbd>{key}</kbd>
            </dd>
          </div>
        ))}
      </dl>
    </dialog>
  );
}
