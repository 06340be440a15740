// The live studies and the alerter on one thread, a step at a time.
import { resolveThresholds } from '../../../../libs/alerts/thresholds.js';
import { Alerter } from '../../../../libs/stages/alerter/alerter.js';
import { LiveGrid } from '../../../../libs/studies/live-grid.js';
import { JobSolver } from '../../../../libs/studies/security/live/job-solver.js';
import { packList } from '../../../../libs/studies/security/live/list.js';
import { RecentChanges } from '../../../../libs/studies/security/live/recent-changes.js';
import { Rounds } from '../../../../libs/studies/security/live/rounds.js';
import { FlowStudy } from '../../../../libs/studies/security/study.js';
import { IslandingStudy } from '../../../../libs/studies/islanding/study.js';

const solveHere = async (job, slices) => {
  const solver = new JobSolver(job);
  return Array.from({ length: slices }, (_, index) => solver.solve(index, slices));
};

/** Each step returns the alerts that the alerter then publishes. */
export function watching(grid, given = {}, alerter = new Alerter(), seq = 0) {
  const thresholds = resolveThresholds(given);
  const owner = new LiveGrid(grid);
  const flow = owner.attach((view) => new FlowStudy(view));
  const recent = owner.attach(() => new RecentChanges(grid));
  const rounds = owner.attach((view) => new Rounds(view, solveHere));
  const islanding = owner.attach((view) => new IslandingStudy(view));
  rounds.configure(thresholds);
  const publish = (source, at, findings) => {
    const alerts = [];
    const out = { send: (_topic, item) => item.alert && alerts.push(item.alert) };
    alerter.apply(
      JSON.parse(JSON.stringify({ type: 'bulletin', source, seq: at, timeMs: 0, ...findings })),
      out,
    );
    live.last = findings;
    return alerts;
  };
  const live = {
    ...{ flow, alerter, publish, last: undefined },
    change: (one) => (owner.apply(one), rounds.supersede(++seq), live),
    solve: () => publish('flow', seq, flow.solve(thresholds, recent.take())),
    replaceList: (list) => rounds.configure(thresholds, packList(list)),
    screen: () => publish('exposure', seq, islanding.run(thresholds)),
    apply: (one) => live.change(one).solve(),
    /** Takes the state now, and publishes when the result is called. */
    begin: async (at = seq) => publish.bind(null, 'security', at, await rounds.run(at)),
    round: async () => (await live.begin())(),
    quick: async () =>
      publish('security', seq, { notices: await rounds.quickPass(seq), ahead: true }),
  };
  return live;
}
