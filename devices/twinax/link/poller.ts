/**
 * Polls one twinax station, and sees to it that each response level is taken exactly once (5250
 * Product Attachment Information, 2.4.3).
 *
 * A poll with ACK lets the station move on to a new level, and the old one is then gone for good.
 * So ACK is sent only when the last reply arrived whole. After silence or damage, a poll without it
 * has the station repeat whichever level it has reached.
 * @module
 */
import type { Message, Reply } from "../../../hal/line.ts";
import { decodeReply, encodeMessage, encodeReply, frameData } from "../../../hal/twinax_frame.ts";
import { type Fault, type Routine, type Script, type Slot, StationLost } from "../../driver.ts";
import { Code, exceptionIn, PollBit, StatusBit } from "./commands.ts";
import { garbled } from "./symptoms.ts";

/** Often enough to light System Available on a station that has just been switched on. */
const PROBE_INTERVAL = 180;
/** Unanswered polls that are repeated at once, before the line is given up. */
const QUICK_RETRIES = 2;
const LOST_AFTER = 1000;
/** Garbled answers in a row, at an address that has no known station, that are worth a warning. */
const GARBLED_PROBES = 5;
/** Longer than any station is silent while it resets itself. After this, nothing is there. */
const GONE_AFTER = 12_000;
/** How many keys are kept for a driver that is not listening yet. */
const LONGEST_BACKLOG = 64;

/** The times between polls that stations are known to need: a 3477, and some PC emulator cards. */
const KNOWN_INTERVALS = [0.65, 5];
/** So many polls in a row, missed only when they came early, are no accident. */
const HASTY_POLLS = 12;

function showsPowerOn(status: number): boolean {
  return exceptionIn(status) === "power-on transition";
}

/** Each address's latest poller. A station that resets itself is found afresh by the next. */
const latest = new WeakMap<Slot, Poller>();

export class Poller {
  /** Goes up with every poll that fails, so that a caller can tell whether any did. */
  failures = 0;
  /** Goes up with every response that reports a line parity error. */
  parityErrors = 0;
  /** The least time between polls, unless one is configured. Until identified, it may be a 3477. */
  leastInterval = 0.65;
  readonly #slot: Slot;
  readonly #configuredInterval: number | undefined;
  /** The four kinds of poll, by their two modifier bits. */
  readonly #polls: readonly Message[];
  /** The frames of a response that has nothing in it, by its level. */
  readonly #quietResponses: readonly (readonly number[])[];
  /** The reply to a routine poll that had something in it, which the next `poll` deals with. */
  #unread: Reply | undefined;
  #acknowledge = false;
  #resetParity = false;
  #polledAt = -Infinity;
  #answeredAt = -Infinity;
  /** When anything last came from the address, sound or not, to this poller or the one before. */
  #heardAt: number;
  /** The least time between polls that the station has been found to need. */
  #neededInterval = 0;
  #hastyMisses = 0;
  #level = 0;
  #data: number | undefined;
  #backlog: number[] = [];
  #listener = (data: number): void => {
    if (data !== 0 && this.#backlog.length < LONGEST_BACKLOG) this.#backlog.push(data);
  };

  constructor(slot: Slot) {
    const before = latest.get(slot);
    this.#slot = slot;
    this.#configuredInterval = slot.settings.minPollInterval;
    this.#heardAt = before === undefined ? -Infinity : before.#heardAt;
    latest.set(slot, this);
    this.#polls = [0, 1, 2, 3].map((bits): Message => ({
      frames: encodeMessage(slot.address, [Code.poll | bits * PollBit.acknowledge]),
      replyFrames: 2,
    }));
    this.#quietResponses = [0, 1].map((level): number[] => encodeReply(slot.address, [level, 0]));
  }

  /** For a display that was free at the last poll. `poll` must be the next thing that is called. */
  readonly routine: Routine = {
    poll: (now): Message | undefined => {
      const plain = this.#acknowledge && !this.#resetParity && this.#data === 0;
      if (!plain || now < this.#polledAt + this.interval) return undefined;
      this.#polledAt = now;
      return this.#polls[1];
    },
    isQuiet: (reply): boolean => {
      if (reply.kind === "frames" && reply.frames.length === 2) {
        const level = frameData(reply.frames[0]) & StatusBit.level;
        const quiet = this.#quietResponses[level];
        if (reply.frames[0] === quiet[0] && reply.frames[1] === quiet[1]) {
          this.#level = level;
          this.#noteAnswer(undefined);
          return true;
        }
      }
      this.#unread = reply;
      return false;
    },
  };

  /** The second frame of the last response. A printer's changes without a new level (3.5.1). */
  get data(): number {
    return this.#data ?? 0;
  }

  /** The least time between polls that is being kept. */
  get interval(): number {
    return this.#configuredInterval ?? Math.max(this.leastInterval, this.#neededInterval);
  }

  /** Goes up with every sign of a bad line. */
  get noise(): number {
    return this.failures + this.parityErrors;
  }

  /** Hands over the second frame of each new level, starting with those that came earlier. */
  listen(listener: (data: number) => void): void {
    this.#listener = listener;
    for (const data of this.#backlog.splice(0)) listener(data);
  }

  /** Waits for a station to answer. Whatever level it holds was meant for an earlier controller. */
  *discover(): Script {
    const slot = this.#slot;
    let silentSince = slot.clock.now();
    for (let garbledProbes = 0;;) {
      this.#polledAt = slot.clock.now();
      const reply = yield this.#polls[0];
      const now = slot.clock.now();
      const bytes = this.#decode(reply, 1, 2);
      if (typeof bytes !== "string") {
        this.#level = bytes[0] & StatusBit.level;
        this.#data = showsPowerOn(bytes[0]) ? undefined : bytes[1];
        this.#acknowledge = true;
        return;
      }
      if (reply.kind !== "silence") {
        slot.count(bytes);
        silentSince = now;
        garbledProbes++;
        if (garbledProbes >= GARBLED_PROBES) slot.sight(garbled(reply, bytes));
      } else if (now - silentSince > GONE_AFTER) {
        silentSince = Infinity;
        garbledProbes = 0;
        slot.sight();
      }
      // Whatever has just answered is counting its polls, even if the answer could not be read.
      yield now - this.#heardAt < LOST_AFTER
        ? slot.idle()
        : { until: now - now % PROBE_INTERVAL + PROBE_INTERVAL, wakeable: false };
    }
  }

  /** Polls until there is a sound answer, and returns its status byte. */
  *poll(): Script<number> {
    const slot = this.#slot;
    const started = slot.clock.now();
    let unconfirmed: readonly number[] | undefined;
    let missedAt: number | undefined;
    for (let attempt = 0;; attempt++) {
      let reply = this.#unread;
      this.#unread = undefined;
      if (reply === undefined) {
        const allowedAt = this.#polledAt + this.interval;
        if (slot.clock.now() < allowedAt) yield { until: allowedAt, wakeable: false };
        this.#polledAt = slot.clock.now();
        reply = yield this.#polls[+this.#acknowledge | +this.#resetParity << 1];
      }
      const bytes = this.#response(reply);
      if (bytes === undefined) missedAt ??= this.#polledAt;
      else {
        this.#noteAnswer(missedAt);
        missedAt = undefined;
      }
      this.#acknowledge = bytes !== undefined && this.#isCertain(bytes, unconfirmed);
      if (bytes !== undefined && this.#acknowledge) return this.#accept(bytes);
      if (bytes === undefined) this.failures++;
      unconfirmed = bytes ?? unconfirmed;
      if (attempt < QUICK_RETRIES) continue;
      if (attempt > 10 && slot.clock.now() - started > LOST_AFTER) {
        throw new StationLost("has stopped answering");
      }
      yield { until: slot.clock.now() + Math.min(20, attempt), wakeable: false };
    }
  }

  /** The bytes of a sound reply of an acceptable length. Anything else is counted as a fault. */
  bytesOf(reply: Reply, least: number, most: number): number[] | undefined {
    const bytes = this.#decode(reply, least, most);
    if (typeof bytes !== "string") return bytes;
    this.#slot.count(bytes);
    return undefined;
  }

  /** Leaves more time between polls, if a station misses all that come early and takes the rest. */
  #noteAnswer(missedAt: number | undefined): void {
    const lastAnswerAt = this.#answeredAt;
    this.#answeredAt = this.#heardAt = this.#polledAt;
    if (missedAt === undefined && this.#hastyMisses === 0) return;
    const { interval } = this;
    const longer = KNOWN_INTERVALS.find((each): boolean => each > interval);
    if (longer === undefined || this.#configuredInterval !== undefined) return;
    if (this.#polledAt - lastAnswerAt < longer - 0.01) this.#hastyMisses = 0;
    else if (missedAt !== undefined && missedAt - lastAnswerAt < longer) this.#hastyMisses++;
    if (this.#hastyMisses < HASTY_POLLS) return;
    this.#hastyMisses = 0;
    this.#neededInterval = longer;
    this.#slot.log(
      "warning",
      `misses polls that come close together, so it now gets ${longer} ms between them; ` +
        `set min_poll_interval_ms = ${longer} for this station to start that way`,
    );
  }

  #decode(reply: Reply, least: number, most: number): number[] | Fault {
    if (reply.kind === "silence") return "no response";
    this.#heardAt = this.#polledAt;
    if (reply.kind === "damaged") return "receive parity";
    const bytes = decodeReply(this.#slot.address, reply.frames);
    if (bytes === "parity") return "receive parity";
    if (bytes === "address") return "wrong station";
    return bytes.length < least || bytes.length > most ? "receive length" : bytes;
  }

  /** Once a station has sent two frames it always does, until it is in its power-on state again. */
  #response(reply: Reply): number[] | undefined {
    const bytes = this.bytesOf(reply, 1, 2);
    if (bytes === undefined) return undefined;
    // The manual has one frame for that state. Some stations send a second, which means nothing.
    if (showsPowerOn(bytes[0])) return [bytes[0]];
    if (bytes.length === 2 || this.#data === undefined) return bytes;
    this.#slot.count("receive length");
    return undefined;
  }

  /** Where the adapter drops parity, anything that may be a key has to be read the same twice. */
  #isCertain([status, data]: readonly number[], earlier: readonly number[] | undefined): boolean {
    if (!this.#slot.limits.dropsParity) return true;
    const level = status & StatusBit.level;
    if (earlier !== undefined) {
      return level === (earlier[0] & StatusBit.level) && data === earlier[1];
    }
    // One wrong bit can turn another exception into the one that ends the session.
    if (showsPowerOn(status) && this.#data !== undefined) return false;
    return !data || (status & StatusBit.busy) !== 0 && level === this.#level && data === this.#data;
  }

  #accept([status, data]: readonly number[]): number {
    const level = status & StatusBit.level;
    const isNew = level !== this.#level || data !== this.#data;
    this.#level = level;
    this.#data = data;
    const parityError = (status & StatusBit.lineParity) !== 0;
    if (parityError) this.parityErrors++;
    if (parityError && !this.#resetParity) this.#slot.count("line parity");
    this.#resetParity = parityError;
    if (isNew && data !== undefined) this.#listener(data);
    return status;
  }
}
