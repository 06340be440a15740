/** The limits of the power flow and the security analysis. */
export const powerFlowLimits = {
  /** Newton-Raphson iterations from one start, after which that start has diverged. */
  newtonIterations: 20,
  /** Rounds of holding generators at reactive limits and of sharing out the slack. As many may follow in which none returns from a limit. */
  controlRounds: 50,
  /** Times that a generator returns from a reactive limit in one solve, after which it stays there. */
  voltageControlReleases: 6,
  /** Entries in a list of contingencies given to `security`. */
  securityContingencies: 100_000,
  /** Alerts from one partition's power flow, and again from its live AC N-1. */
  flowNotices: 100,
  /** Those alerts together, as JSON. */
  flowNoticeBytes: 450_000,
  /** Buses named in one such alert. */
  flowNoticeBuses: 50,
  /** Outages named in one such alert. */
  flowNoticeContingencies: 5,
  /** The keys, as JSON, of what those alerts stand for, and again the buses without a flow. */
  flowCoveredBytes: 150_000,
  /** The user's list for the live rounds, compressed. */
  liveListBytes: 800_000,
  /** Contingencies in the quick pass on a new state. */
  quickContingencies: 128,
  /** Rows in one page of a round. */
  roundPageRows: 10_000,
  /** Processes with `--role study` that take slices. Further ones stand by. */
  studyWorkers: 16,
  /** The silence after which a study worker's slices go to another. */
  workerSilenceMs: 3000,
  /** Worker threads of one security analysis. Each holds its own copy of the grid. */
  securityThreads: 64,
} as const;
