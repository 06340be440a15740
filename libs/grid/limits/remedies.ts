/** The limits of the search for remedies. */
export const remedyLimits = {
  /** The largest budget of one search, in AC power flows. */
  remedyPowerFlows: 100_000,
  /** A user's own actions in one search, and the events in each. */
  remedyActions: 100,
  /** Switching steps in one restoration. */
  restorationSteps: 7,
  /** Sets of switching steps that one restoration looks at before it is cut short. */
  restorationSequences: 400_000,
  /** Dark areas that one search tries to restore: those with the most load. */
  restorationAreas: 5,
  /** Alerts of each kind that one partition advises on: the worst. */
  advisedAlerts: 10,
} as const;
