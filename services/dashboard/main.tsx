import { effect } from '@preact/signals';
import { render } from 'preact';
import { listenToKeys } from './keys.js';
import { MapPanel } from './map/panel.js';
import { Banners } from './panels/banners.js';
import { Header } from './panels/header.js';
import { Help } from './panels/help.js';
import { Inspector } from './panels/inspector.js';
import { Side } from './panels/side.js';
import { SignIn } from './panels/sign-in.js';
import { Tiles } from './panels/tiles.js';
import { Timeline } from './panels/timeline.js';
import { WhatIfPanel } from './panels/what-if.js';
import { waiting } from './state/incidents.js';
import { isLive, link } from './state/live.js';
import { changes, mode, selected } from './state/view.js';

function App() {
  if (link.value.state === 'locked') return <SignIn reason={link.value.reason} />;
  return (
    <div class="app" data-mode={mode.value} data-link={link.value.state}>
      <Header />
      <main>
        <Banners />
        <Tiles />
        <div class="floor">
          <div class="stage">
            <div class="scene">
              {(changes.value || selected.value) && (
                <div class="drawer panel">
                  {changes.value && <WhatIfPanel />}
                  {selected.value && <Inspector />}
                </div>
              )}
              <MapPanel />
            </div>
            <Timeline />
          </div>
          <Side />
        </div>
      </main>
      <Help />
    </div>
  );
}

effect(() => {
  const count = waiting.value.standing;
  const modeName = { live: '', past: 'Past · ', whatif: 'What-if · ' }[mode.value];
  document.title = `${isLive.value ? '' : 'Not live · '}${count > 0 ? `(${count}) ` : ''}${modeName}gridwarden`;
});
listenToKeys();
render(<App />, document.getElementById('app')!);
