/** What a search can propose. Apart from the schemas, which are slow to load. */
export const SEARCHES = ['switching', 'voltage', 'redispatch', 'restoration', 'shedding'] as const;
export type Kind = (typeof SEARCHES)[number] | 'listed';
