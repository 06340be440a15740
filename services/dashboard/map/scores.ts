// The studies behind the overlays and the inspector, fetched only while one of those needs them.
import type { Report } from '../../../libs/alerts/schemas.js';
import type { PowerFlow } from '../../../libs/powerflow/schemas.js';
import type { LiveSecurity } from '../../../libs/studies/security/live/schemas.js';
import { follow } from '../state/follow.js';
import { client } from '../state/session.js';
import { moment, revision } from '../state/shown.js';
import { mode, overlay, playing, selected, type OverlayName } from '../state/view.js';
import { focus, isLarge } from './picture.js';

const GAP_MS = 5000;

const byId = <Row extends { id: string }>(rows: Row[]) => new Map(rows.map((row) => [row.id, row]));

function wantedBy(overlays: OverlayName[]) {
  const wanted = overlays.includes(overlay.value) || (selected.value && !playing.value);
  const whole = mode.value === 'live' && !isLarge.value;
  return wanted ? { whole, query: { ...moment.value, focus: focus.value } } : undefined;
}

export const report = follow({
  subject: () => wantedBy(['betweenness', 'pagerank', 'exposure']),
  revision,
  gapMs: GAP_MS,
  keep: true,
  async ask({ whole, query }) {
    const { summary, buses, lines } = await (whole
      ? client.value.report()
      : client.value.get<Report>('map/study', { ...query, study: 'report' }));
    // A multiple of the mean reads the same on any size of grid.
    const inService = summary.buses - summary.busesOut;
    const sizes = new Map<string | null, number>();
    for (const { island } of buses) sizes.set(island, (sizes.get(island) ?? 0) + 1);
    const ranked = buses.map((bus) => ({
      ...bus,
      timesMeanRank: bus.pagerank * inService,
      // Every bus takes its own pairs with it, which says nothing of its exposure.
      partedPairs: bus.inService ? bus.lossPairs - 2 * (sizes.get(bus.island)! - 1) : 0,
    }));
    return { seq: summary.seq, buses: byId(ranked), lines: byId(lines) };
  },
});

/** With the model of the alerts, so that the two agree. Undefined until a round has told what that is. */
async function liveFlow() {
  const { security } = await client.value.get<{ security: LiveSecurity }>('studies', {
    list: false,
  });
  const { distributedSlack, reactiveLimits } = security.settings;
  if (distributedSlack === undefined) return undefined;
  return client.value.study<PowerFlow>('powerflow', { distributedSlack, reactiveLimits });
}

export const flow = follow({
  subject: () => wantedBy(['loading', 'voltage']),
  revision,
  gapMs: GAP_MS,
  keep: true,
  async ask({ whole, query }) {
    // The map's own study always has that model, but starts a thread each time.
    const { seq, buses, lines, generators, violations, islands } =
      (whole && (await liveFlow())) ||
      (await client.value.get<PowerFlow & { seq: number }>('map/study', {
        ...query,
        study: 'powerflow',
      }));
    const unsolved = islands.filter((island) => island.status === 'diverged').length;
    return {
      seq,
      buses: byId(buses),
      lines: byId(lines),
      generators: byId(generators),
      violations,
      unsolved,
    };
  },
});
