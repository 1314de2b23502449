export type PickEvents = Record<never, never>;
