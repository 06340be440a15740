export const powerflowLimits = {} as const;
