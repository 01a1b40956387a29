import type { Position } from "../addressing.ts";

/** How promptly one address is polled. */
export interface PollFigures extends Position {
  /** The longest wait for a poll in the last minute or two, in milliseconds. */
  readonly longestGap: number;
  /** How many waits have ever been longer than IBM's 270 ms. */
  readonly latePolls: number;
}

/** How well a controller is keeping up. Times are in milliseconds. */
export interface PacingFigures {
  /** The latest that a timer, set every 30 ms, has fired in the last minute or two. */
  readonly lag: number;
  /** How often a station that is in use is polled: every 3.5 ms, unless the processor is short. */
  readonly inUseInterval: number;
  /** One for each address of each line. */
  readonly polls: readonly PollFigures[];
}
