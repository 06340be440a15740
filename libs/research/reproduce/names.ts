/** In the order of their numbers, 1 to 5. */
export const studyNames = ['attacks', 'powerflow', 'mincut', 'twin', 'search'] as const;
export type StudyName = (typeof studyNames)[number];

/** How many of the long rows run. */
export const efforts = ['quick', 'standard', 'full'] as const;
export type Effort = (typeof efforts)[number];
