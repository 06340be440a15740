export const clusterLimits = {} as const;
