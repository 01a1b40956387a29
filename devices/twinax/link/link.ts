/**
 * Gets queue loads and block transfers to one twinax station, and recovers from whatever goes wrong
 * on the way (5250 Product Attachment Information, 2.4.26 and 2.5 to 2.9).
 *
 * Without proof that a load arrived (`proof.ts`), the caller is told so, and does the work again.
 *
 * Every method returns with the station not busy and free of errors, except for a successful
 * activate, after which the station stays busy until it is given the next load.
 * @module
 */
import { encodeMessage, FRAME_TIME } from "../../../hal/twinax_frame.ts";
import type { Message } from "../../../hal/line.ts";
import { type Fault, type Script, type Sighting, type Slot, StationLost } from "../../driver.ts";
import {
  Code,
  type Command,
  ControlBit,
  END_OF_QUEUE,
  exceptionIn,
  RECOVERY_TIME,
  SET_MODE,
  StatusBit,
  timeOfLoad,
  writeControlData,
} from "./commands.ts";
import { Poller } from "./poller.ts";
import { BusyProof, type FirstPoll, PATIENCE, type Verdict } from "./proof.ts";
import {
  BUSY_POLL_INTERVAL,
  isWorking,
  settle,
  type Settled,
  type Settler,
  TROUBLE,
} from "./settle.ts";
import { refusing, stuck } from "./symptoms.ts";

/** A failure that comes with line errors is probably the line's, and counts for only this much. */
const NOISY_BLAME = 0.25;
/** How long past its time a station may be busy before it is taken to be missing an End of Queue. */
const END_OF_QUEUE_TIMEOUT = 100;
/** The first rest after a load that nothing is waiting behind. It sees a key's echo out. */
const UNHURRIED_REST = 6;
/** An exchange that takes longer may have been kept waiting, and is timed from its end. */
const LONGEST_ROUND_TRIP = 1;
const BUSY_TIMEOUT = 5000;
/** The longest that a printer stays busy (3.8). */
export const PRINTER_BUSY_TIME = 8160;
/** Silence of more than 2.2 s makes a station reset itself (2.6). */
const RESET_SILENCE = 2500;
/** How long past its time a station may be busy or in error before people are told. */
const STUCK_AFTER = 1000;
/** By how many the loads that fail may outnumber those that do not, before people are told. */
const FAILURES_TO_REPORT = 40;

/** The parts of the fast path, either of which a station may turn out to lack. */
export type FastPath = "chained commands" | "block writes";

export class TwinaxLink {
  readonly poller: Poller;
  /** Whether to send one command a message, and no block writes. */
  conservative: boolean;
  /** Whether it becomes conservative by itself, when the station keeps refusing the fast path. */
  fallsBack = true;
  /** The last exception that was reset. */
  lastException: Fault | undefined;
  /** The last status byte. */
  status = 0;
  /** What the station is being asked about itself, if anything. */
  question: string | undefined;
  /** Called with each exception, once the command that resets it has been sent. */
  onException: (exception: Fault) => void = (): void => {};
  readonly #slot: Slot;
  readonly #proof = new BusyProof();
  #settler: Settler;
  #started = false;
  /** An activate has been taken, and the station will be busy until a load follows. */
  #loadOwed = false;
  /** When it will have recovered from the last activate, and can start on that load. */
  #recoveredAt = -Infinity;
  /** When the last message of commands can have reached it, as polls sent from here see it. */
  #deliveredAt = -Infinity;
  readonly #refusals: Record<FastPath, number> = { "chained commands": 0, "block writes": 0 };
  #exceptions = 0;
  #invalidCommands = 0;
  #failedLoads = 0;
  /** What people have been told is wrong with the station. */
  #reported: "stuck" | "refusing" | undefined;
  /** When it was last seen in error, but not busy. */
  #notBusyAt = -Infinity;
  /** The noise before the last poll. */
  #noiseBeforePoll = 0;

  constructor(slot: Slot) {
    this.#slot = slot;
    this.poller = new Poller(slot);
    this.conservative = slot.settings.conservative ?? false;
    this.#settler = {
      endTimeout: END_OF_QUEUE_TIMEOUT,
      timeout: BUSY_TIMEOUT + PRINTER_BUSY_TIME,
      leastRest: 0.2,
      poll: (): Script<number> => this.#poll(),
      recover: (exception, again): Script<number> => this.#recover(exception, again),
      endQueue: (recovering): Script => this.#endQueue(recovering),
      giveUp: (): Script<never> => this.#forceReset(),
      waiting: (status, overdue): void => this.#waiting(status, overdue),
    };
  }

  /** Until this is called, the station is allowed as long as a printer may take. */
  takeForDisplay(): void {
    this.#settler = { ...this.#settler, timeout: BUSY_TIMEOUT };
  }

  /** Goes up each time that the station says it has no such command. */
  get invalidCommands(): number {
    return this.#invalidCommands;
  }

  /** Whether a sighting says already what is wrong with the station. */
  get isReported(): boolean {
    return this.#reported !== undefined;
  }

  /** Whether the next thing sent must be a load, if only an empty one. */
  get loadOwed(): boolean {
    return this.#loadOwed;
  }

  /** Waits for a station, and takes it out of its power-on state or whatever it was left in. */
  *start(): Script {
    yield* this.poller.discover();
    yield* this.#settle(0, true);
    this.#started = true;
  }

  /** With nothing to send: polls at least once, and while the station is busy or in error. */
  *ready(): Script {
    if (this.#failedLoads > 0) this.#countFailures(0);
    yield* this.#settle(0, false);
  }

  /** Sends a queue load and waits for its end. Returns false if it may not have been carried out. */
  *load(commands: readonly Command[], unhurried = false): Script<boolean> {
    return (yield* this.verdictOn(commands, unhurried)) === "proven";
  }

  /** Sends a queue load and waits for its end, and says what is known of it. */
  *verdictOn(commands: readonly Command[], unhurried = false): Script<Verdict> {
    const verdict = yield* this.#load(commands, true, unhurried);
    this.#countFailures(this.#failedLoads + (verdict === "proven" ? -1 : 1));
    // There is no hurry to be refused again, and new settings are taken up only at this rest.
    if (this.#reported === "refusing" && verdict !== "proven") yield this.#slot.idle();
    return verdict;
  }

  /** A failure is held against chaining only if `judged`: a block's load has other ways to fail. */
  *#load(commands: readonly Command[], judged: boolean, unhurried = false): Script<Verdict> {
    const { clock } = this.#slot;
    const { poller } = this;
    const queue = commands.at(-1)?.last ? commands : [...commands, END_OF_QUEUE];
    const owed = this.#loadOwed;
    const noise = poller.noise;
    this.#loadOwed = false;

    const messages = yield* this.#send(queue);
    const sentAt = clock.now();
    const dueAt = Math.max(this.#deliveredAt, this.#recoveredAt) + timeOfLoad(queue);
    const status = yield* this.#poll();
    const late = clock.now() > (sentAt + dueAt) / 2 && poller.noise === noise;
    const firstPoll: FirstPoll = isWorking(status) ? "busy" : late ? "too late" : "free";
    const parityErrors = poller.parityErrors;
    const rest = unhurried ? UNHURRIED_REST : BUSY_POLL_INTERVAL;
    yield { until: Math.min(dueAt, clock.now() + rest), wakeable: false };
    // A station that was busy already, or has had only some of the messages, proves nothing by it.
    const open = owed || messages > 1;
    const settled = yield* this.#settle(dueAt, open || queue.length > 1);

    const refused = settled.lackedEnd || settled.exception !== undefined;
    if (judged && messages < queue.length) this.#judge("chained commands", refused, noise);
    if (refused) return "refused";
    if (status & TROUBLE || (open && poller.parityErrors !== parityErrors)) return "in doubt";
    return this.#proof.weigh(firstPoll, poller.noise !== noise);
  }

  /**
   * Sends a load that ends in a preactivate command, then the block that `data` gives when the
   * station is ready for it. Returns whether it all arrived, in which case a load is owed.
   */
  *writeBlock(commands: readonly Command[], data: () => ArrayLike<number>): Script<boolean> {
    const noise = this.poller.noise;
    const exceptions = this.#exceptions;
    const verdict = yield* this.#load(commands, false);
    // A load in doubt is activated all the same: if it did arrive, nothing else would be accepted.
    const done = this.#exceptions === exceptions &&
      (yield* this.#activate([Code.activateWrite, ...Array.from(data())], 0)) !== undefined;
    this.#judge("block writes", !done, noise);
    // A block that never gets through leaves the station waiting for one, so give it an empty one.
    if (!done && this.#exceptions === exceptions) yield* this.#activate([Code.activateWrite], 0);
    return done && (verdict === "proven" || commands.length === 1);
  }

  /**
   * Carries out a read command, or a load that ends in one. Returns undefined if it failed.
   * `showsPrinter` looks at its `length` bytes: a printer wants no load after its activate (3.7).
   */
  *read(
    command: Command | readonly Command[],
    length: number,
    showsPrinter?: (bytes: readonly number[]) => boolean,
  ): Script<number[] | undefined> {
    const exceptions = this.#exceptions;
    yield* this.load([command].flat());
    if (this.#exceptions !== exceptions) return undefined;
    const bytes = yield* this.#activate([Code.activateRead], length);
    const mayBePrinter = bytes?.length === length
      ? showsPrinter?.(bytes)
      : showsPrinter !== undefined;
    if (this.#loadOwed && mayBePrinter) {
      this.#loadOwed = false;
      // In case the bytes were garbled or lost, a station that stays busy is given its load after all.
      yield* this.#settle(this.#slot.clock.now() + RECOVERY_TIME, true);
    } else if (this.#loadOwed) yield* this.load([]);
    return bytes?.length === length ? bytes : undefined;
  }

  /** Drives the station conservatively from now on. `fault` completes a sentence about it. */
  fallBack(fault: string): void {
    this.conservative = true;
    this.#slot.log(
      "warning",
      `${fault}, so it is now driven conservatively; ` +
        "set conservative = true for this station to start that way",
    );
  }

  /** Returns what was read, which is nothing after a write or a lost reply, or undefined. */
  *#activate(bytes: readonly number[], replyFrames: number): Script<number[] | undefined> {
    for (let attempt = 0; attempt < PATIENCE; attempt++) {
      const reply = yield this.#message(bytes, replyFrames);
      this.#recoveredAt = this.#slot.clock.now() + RECOVERY_TIME;
      const read = replyFrames > 0
        ? this.poller.bytesOf(reply, replyFrames, replyFrames)
        : undefined;
      this.#loadOwed = read !== undefined || isWorking(yield* this.#poll());
      if (this.#loadOwed) return read ?? [];
      this.#slot.count("activate failure");
      yield { until: this.#slot.clock.now(), wakeable: false };
      const settled = yield* this.#settle(this.#slot.clock.now() + RECOVERY_TIME, true);
      if (settled.lackedEnd || settled.exception !== undefined) return undefined;
    }
    return undefined;
  }

  *#settle(dueAt: number, mayLackEnd: boolean): Script<Settled> {
    const settled = yield* settle(this.#slot.clock, this.#settler, dueAt, mayLackEnd);
    if (this.#reported === "stuck") this.#report(undefined);
    return settled;
  }

  #waiting(status: number, overdue: number): void {
    if (this.#started && exceptionIn(status) === "power-on transition") {
      this.#slot.count("power-on transition");
      throw new StationLost("was switched off and on, or reset itself");
    }
    // One that is sent reset after reset is busy with each, and shows what is wrong between them.
    const now = this.#slot.clock.now();
    if (!(status & StatusBit.busy)) this.#notBusyAt = now;
    else if (now - this.#notBusyAt < STUCK_AFTER) return;
    if (overdue > STUCK_AFTER) this.#report("stuck", stuck(status, this.question));
  }

  #countFailures(count: number): void {
    this.#failedLoads = Math.max(0, Math.min(count, FAILURES_TO_REPORT));
    if (count >= FAILURES_TO_REPORT) {
      this.#report("refusing", refusing(this.status, this.lastException));
    } else if (count <= 0 && this.#reported === "refusing") this.#report(undefined);
  }

  #report(what: "stuck" | "refusing" | undefined, sighting?: Sighting): void {
    this.#reported = what;
    this.#slot.sight(sighting);
  }

  *#endQueue(recovering: boolean): Script {
    yield* this.#send([END_OF_QUEUE]);
    if (recovering) this.#judge("chained commands", true, this.#noiseBeforePoll);
  }

  /** Sends what resets an exception, and returns how long that takes. */
  *#recover(exception: Fault, again: boolean): Script<number> {
    if (again) this.#judge("chained commands", true, this.#noiseBeforePoll);
    const poweredOn = exception === "power-on transition";
    const queue = [
      poweredOn ? SET_MODE : writeControlData(ControlBit.resetException),
      END_OF_QUEUE,
    ];
    yield* this.#send(queue);
    this.#exceptions++;
    if (exception === "invalid command") this.#invalidCommands++;
    this.lastException = exception;
    if (!poweredOn) this.#slot.count(exception);
    this.onException(exception);
    return timeOfLoad(queue);
  }

  /** A station that is stuck takes no Reset command, so it is left to reset itself. */
  *#forceReset(): Script<never> {
    this.#slot.count("busy timeout");
    yield { until: this.#slot.clock.now() + RESET_SILENCE, wakeable: false };
    throw new StationLost("stayed busy or in error, and has been made to reset itself");
  }

  *#poll(): Script<number> {
    this.#noiseBeforePoll = this.poller.noise;
    this.status = yield* this.poller.poll();
    return this.status;
  }

  /** Sends commands in as few messages as allowed, and returns how many that was. */
  *#send(queue: readonly Command[]): Script<number> {
    const { clock } = this.#slot;
    let messages = 0;
    for (let index = 0; index < queue.length; messages++) {
      // Only a first command whose lowest bit is on may have more frames behind it (1.4).
      const alone = this.conservative || !(queue[index].bytes[0] & 1);
      const commands = queue.slice(index, alone ? index + 1 : undefined);
      const bytes = commands.flatMap((command): readonly number[] => command.bytes);
      const arrivesAt = clock.now() + bytes.length * FRAME_TIME;
      yield this.#message(bytes, 0);
      this.#deliveredAt = Math.max(arrivesAt, clock.now() - LONGEST_ROUND_TRIP);
      index += commands.length;
    }
    return messages;
  }

  #message(bytes: readonly number[], replyFrames: number): Message {
    return { frames: encodeMessage(this.#slot.address, bytes), replyFrames };
  }

  /** Falls back to conservative driving when the station keeps refusing part of the fast path. */
  #judge(what: FastPath, refused: boolean, noiseBefore: number): void {
    if (this.conservative || !this.fallsBack) return;
    const blame = this.poller.noise === noiseBefore ? 1 : NOISY_BLAME;
    this.#refusals[what] = refused ? this.#refusals[what] + blame : 0;
    if (this.#refusals[what] >= PATIENCE) this.fallBack(`keeps refusing ${what}`);
  }
}
