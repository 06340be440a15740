/** The limits of cascades and outage plans. Options may change the three budgets. */
export const planningLimits = {
  /** The budget of one cascade: its stages after the initial loss. */
  cascadeStages: 50,
  /** The budget of a ranking: the cascades that it follows. */
  rankedCascades: 500,
  /** The budget of a plan: the states that it studies with N-1. */
  planStates: 500,
  /** Outages in one schedule. */
  scheduleOutages: 2000,
  /** Rounds of rebalancing one island in one stage, after which it has no solution. */
  rebalanceRounds: 30,
} as const;
