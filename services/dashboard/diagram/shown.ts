import { signal } from '@preact/signals';

/** An element of the substation whose diagram is open, such as bus:4; undefined while the map shows. */
export const diagramOf = signal<string | undefined>(undefined);
