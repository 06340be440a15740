import type { JSX } from 'preact';
import { Icon } from '../panels/parts.js';

const STEP = 1.6;

export interface Zoomable {
  zoom(factor: number): void;
  fit(): void;
}

export const ZOOM_KEYS: Record<string, ((lens: Zoomable) => void) | undefined> = {
  '+': (lens) => lens.zoom(STEP),
  '=': (lens) => lens.zoom(STEP),
  '-': (lens) => lens.zoom(1 / STEP),
  0: (lens) => lens.fit(),
};

export function Zoom({ lens, whole }: { lens?: Zoomable; whole: string }): JSX.Element {
  const press = (key: string) => () => lens && ZOOM_KEYS[key]!(lens);
  return (
    <div class="zoom">
      <button aria-label="Zoom in" onClick={press('+')}>
        <Icon name="plus" />
      </button>
      <button aria-label="Zoom out" onClick={press('-')}>
        <Icon name="minus" />
      </button>
      <button aria-label={`Show the whole ${whole}`} onClick={press('0')}>
        <Icon name="fit" />
      </button>
    </div>
  );
}
