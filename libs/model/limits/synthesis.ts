export const synthesisLimits = {} as const;
