export const conversionLimits = {} as const;
