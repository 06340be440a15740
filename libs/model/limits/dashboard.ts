export const dashboardLimits = {} as const;
