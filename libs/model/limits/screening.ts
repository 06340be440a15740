export const screeningLimits = {} as const;
