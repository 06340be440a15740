/** How a distribution is split into parts. In a file of its own, so that the command line starts light. */
export const schemes = ['contiguous', 'shuffled', 'round-robin', 'divided'] as const;
export type Scheme = (typeof schemes)[number];
