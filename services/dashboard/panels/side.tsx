import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { onWall } from '../state/session.js';
import { tab } from '../state/view.js';
import { VIEWS, type View } from './views.js';

function Tabs({ label, views }: { label: string; views: View[] }) {
  // It keeps its view while a tab of the other group is chosen.
  const last = useRef(views[0]);
  const open = (last.current = views.find(({ name }) => name === tab.value) ?? last.current);
  const onKeyDown = ({ key }: KeyboardEvent) => {
    const by = { ArrowRight: 1, ArrowLeft: -1 }[key];
    if (by === undefined) return;
    tab.value = views.at((views.indexOf(open) + by) % views.length)!.name;
    document.getElementById(`tab-${tab.value}`)!.focus();
  };
  return (
    <section class="panel" aria-label={label}>
      <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {views.map(({ name, title }) => (
          <button
            key={name}
            id={`tab-${name}`}
            role="tab"
            aria-selected={name === open.name}
            tabIndex={name === open.name ? 0 : -1}
            onClick={() => (tab.value = name)}
          >
            {title}
          </button>
        ))}
      </div>
      <div class="tab-panel" role="tabpanel" aria-labelledby={`tab-${open.name}`}>
        <open.Panel />
      </div>
    </section>
  );
}

/** A wall has room to keep the alarms in sight beside a study. */
export function Side(): JSX.Element {
  return (
    <div class="side">
      {onWall.value ? (
        ['Operation', 'Studies'].map((name) => (
          <Tabs key={name} label={name} views={VIEWS.filter(({ group }) => group === name)} />
        ))
      ) : (
        <Tabs label="Lists and studies" views={VIEWS} />
      )}
    </div>
  );
}
