// The audible alarm. It repeats until all that is happening now has been acknowledged.
import { computed, effect, signal } from '@preact/signals';
import { stands } from '../../../libs/alerts/groups.js';
import { isRisk } from '../../../libs/alerts/incidents/ranking.js';
import { unacknowledged } from './alarms.js';
import { link } from './live.js';
import { remembered } from './session.js';

const SOUNDS = {
  critical: { hertz: [880, 660, 880], everyMs: 4000 },
  warning: { hertz: [520], everyMs: 15_000 },
};
const TONE_SECONDS = 0.18;
const VOLUME = 0.15;

const setting = remembered('localStorage', 'sound');
export const muted = computed(() => setting.value === 'muted');
export const switchSound = (): void => void (setting.value = muted.value ? '' : 'muted');

const audio = new AudioContext();
/** A browser plays nothing before the first click or key. */
export const blocked = signal(audio.state !== 'running');
audio.addEventListener('statechange', () => (blocked.value = audio.state !== 'running'));
for (const type of ['click', 'keydown']) addEventListener(type, () => void audio.resume());

const level = computed(() => {
  const calling = unacknowledged.value.filter((alert) => stands(alert) && !isRisk(alert));
  if (calling.some(({ severity }) => severity === 'critical')) return 'critical';
  // A page that has lost the monitor cannot sound for the grid.
  const isCutOff = link.value.state === 'lost' || link.value.state === 'stale';
  return isCutOff || calling.some(({ severity }) => severity === 'warning') ? 'warning' : undefined;
});

function play(hertz: number[]): void {
  hertz.forEach((frequency, index) => {
    const start = audio.currentTime + index * TONE_SECONDS;
    const [tone, gain] = [new OscillatorNode(audio, { frequency }), new GainNode(audio)];
    gain.gain.setValueAtTime(VOLUME, start).linearRampToValueAtTime(0, start + TONE_SECONDS);
    tone.connect(gain).connect(audio.destination);
    tone.start(start);
    tone.stop(start + TONE_SECONDS);
  });
}

effect(() => {
  if (level.value === undefined || muted.value || blocked.value) return;
  const { hertz, everyMs } = SOUNDS[level.value];
  play(hertz);
  const timer = setInterval(() => play(hertz), everyMs);
  return () => clearInterval(timer);
});
