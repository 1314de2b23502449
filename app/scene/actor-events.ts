export type ActorEvents = Record<never, never>;
