import type { JSX } from 'preact';
import { onWall } from '../state/session.js';
import { tab, TABS } from '../state/view.js';
import { Alarms } from './alarms.js';
import { Attack } from './attack.js';
import { Contingencies } from './contingencies.js';

const PANELS = {
  alarms: { title: 'Alarms', Panel: Alarms },
  contingencies: { title: 'Contingencies', Panel: Contingencies },
  attack: { title: 'Attack curves', Panel: Attack },
};

/** A wall has room to keep the alarms in sight beside another panel. */
export function Side(): JSX.Element {
  const tabs = onWall.value ? TABS.slice(1) : [...TABS];
  const open = tabs.includes(tab.value) ? tab.value : tabs[0];
  const { Panel } = PANELS[open];
  const onKeyDown = ({ key }: KeyboardEvent) => {
    const by = { ArrowRight: 1, ArrowLeft: -1 }[key];
    if (by === undefined) return;
    tab.value = tabs.at((tabs.indexOf(open) + by) % tabs.length)!;
    document.getElementById(`tab-${tab.value}`)!.focus();
  };
  return (
    <div class="side">
      {onWall.value && (
        <section class="panel" aria-label="Alarms">
          <h2 class="tabs">Alarms</h2>
          <div class="tab-panel">
            <Alarms />
          </div>
        </section>
      )}
      <section class="panel" aria-label="Lists and studies">
        <div class="tabs" role="tablist" onKeyDown={onKeyDown}>
          {tabs.map((name) => (
            <button
              key={name}
              id={`tab-${name}`}
              role="tab"
              aria-selected={name === open}
              tabIndex={name === open ? 0 : -1}
              onClick={() => (tab.value = name)}
            >
              {PANELS[name].title}
            </button>
          ))}
        </div>
        <div class="tab-panel" role="tabpanel" aria-labelledby={`tab-${open}`}>
          <Panel />
        </div>
      </section>
    </div>
  );
}
