export const scenariosLimits = {} as const;
