// Who is at the page, and what they prefer.
import { computed, effect, signal, type Signal } from '@preact/signals';
import { Client } from '../../../libs/client/client.js';

export interface Access {
  role: 'viewer' | 'operator' | 'producer';
  name?: string;
}

export function remembered(
  storage: 'localStorage' | 'sessionStorage',
  name: string,
): Signal<string> {
  const key = `gridwarden.${name}`;
  const value = signal('');
  try {
    value.value = window[storage].getItem(key) ?? '';
    effect(() => window[storage].setItem(key, value.value));
  } catch {
    // Storage is switched off, so the value lasts as long as the page.
  }
  return value;
}

/** Kept for this tab only, and never in an address. */
export const token = remembered('sessionStorage', 'token');
export const operator = remembered('localStorage', 'operator');
export const access = signal<Access | undefined>(undefined);

export const client = computed(
  () => new Client(new URL('.', location.href).href, { token: token.value || undefined }),
);

function media(query: string): Signal<boolean> {
  const list = matchMedia(query);
  const matches = signal(list.matches);
  list.addEventListener('change', () => (matches.value = list.matches));
  return matches;
}

export const onWall = media('(min-width: 1800px) and (min-height: 900px)');
export const calm = media('(prefers-reduced-motion: reduce)');

const prefersDark = media('(prefers-color-scheme: dark)');
const chosenTheme = remembered('localStorage', 'theme');
export const theme = computed(() => chosenTheme.value || (prefersDark.value ? 'dark' : 'light'));
effect(() => void (document.documentElement.dataset.theme = theme.value));

export function switchTheme(): void {
  chosenTheme.value = theme.value === 'dark' ? 'light' : 'dark';
}

export const now = signal(Date.now());
setInterval(() => (now.value = Date.now()), 1000);
