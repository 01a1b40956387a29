import assert from "node:assert/strict";
import { type Line, SILENCE } from "../../../hal/line.ts";
import { encodeFrame, frameAddress, frameData } from "../../../hal/twinax_frame.ts";
import { BlankHost, Rig, rigTest } from "../../support/rig.ts";
import { seat } from "./bench.ts";

const TEXT = "the quick brown fox jumps over the lazy dog, aa bb";
const isPoll = (frames: readonly number[]) => (frameData(frames[0]) & 0x1f) === 0x10;
const wrapping = (exchange: (line: Line, ...args: Parameters<Line["exchange"]>) => void) =>
(
  line: Line,
): Line => ({
  ...line,
  exchange: (message, done) => exchange(line, message, done),
});

/** Types and paints through a bad line, and checks that every key and cell arrives. */
function exercise(rig: Rig, wrap: (line: Line) => Line, station = {}) {
  const display = rig.addDisplay(station);
  const host = new BlankHost();
  const controller = rig.start({ host, wrap });
  rig.clock.advanceUntil(() => host.sessions.length > 0);
  const { screen } = host.sessions[0];
  display.type(TEXT);
  for (let row = 1; row <= 24; row++) {
    screen.write(row, row, row % 2 ? TEXT : "x");
    screen.changed();
    rig.clock.advance(50);
  }
  rig.clock.advance(15_000);
  assert.equal(host.typed(), TEXT);
  assert.deepEqual([...display.buffer], [...screen.cells]);
  return { display, screen, faults: controller.stations()[0].faults };
}

for (const every of [2, 3, 7]) {
  rigTest(`no key is lost or doubled when one poll reply in ${every} is lost`, (rig) => {
    let count = 0;
    const { faults } = exercise(
      rig,
      wrapping((line, message, done) =>
        line.exchange(message, (reply) =>
          done(
            reply.kind === "frames" && isPoll(message.frames) && ++count % every === 0
              ? SILENCE
              : reply,
          ))
      ),
    );
    assert.ok(faults["no response"]! > 100);
  });
}

rigTest("behind an adapter that drops parity, a flipped bit in a key is caught", (rig) => {
  let count = 0;
  exercise(
    rig,
    wrapping((line, message, done) =>
      line.exchange(message, (reply) => {
        if (reply.kind !== "frames" || reply.frames.length !== 2 || ++count % 5 !== 0) {
          return done(reply);
        }
        const at = count % 2;
        const frame = reply.frames[at];
        done({
          kind: "frames",
          frames: reply.frames.with(
            at,
            encodeFrame(frameData(frame) ^ (at ? 0x40 : 0x01), frameAddress(frame)),
          ),
        });
      })
    ),
  );
}, { limits: { framesOut: 239, framesIn: 256, dropsParity: true } });

for (const damage of ["lost", "garbled"]) {
  Deno.test(`the screen converges when one command message in 4 is ${damage}`, () => {
    const rig = new Rig();
    let count = 0;
    exercise(
      rig,
      wrapping((line, message, done) => {
        if (isPoll(message.frames) || (count = (count * 75 + 74) % 65537) % 4 !== 0) {
          return line.exchange(message, done);
        }
        if (damage === "lost") return void rig.clock.after(0.1, () => done(SILENCE));
        const at = count % message.frames.length;
        line.exchange(
          { ...message, frames: message.frames.with(at, message.frames[at] ^ 8) },
          done,
        );
      }),
    );
    // A controller cannot know that a preactivate command never arrived, except by activating it.
    assert.deepEqual(rig.breaches().filter(({ rule }) => rule !== "invalid-activate"), []);
    assert.ok(!rig.logs.some((line) => line.includes("conservative")));
  });
}

rigTest("a station that is too quick to be seen busy, or slow with its levels, works", (rig) => {
  exercise(rig, (line) => line, { busyFactor: 0.0001, levelDelay: 225 });
});

rigTest("every exception is reset, counted, and followed by a repaint", (rig) => {
  const { display, screen, faults } = exercise(rig, (line) => line);
  for (const code of [1, 3, 4, 5, 6, 2]) {
    if (code !== 2) display.buffer.fill(0x5c);
    display.raiseException(code);
    rig.clock.advance(300);
    assert.deepEqual([...display.buffer], [...screen.cells]);
  }
  assert.deepEqual(Object.values(faults), [1, 1, 1, 1, 1, 1]);
});

Deno.test("a station that is stuck busy is made to reset itself, and gets its screen back", () => {
  const rig = new Rig();
  const { display, screen, faults } = exercise(rig, (line) => line);
  display.stickBusy(Infinity);
  rig.clock.advance(15_000);
  assert.equal(faults["busy timeout"], 1);
  assert.deepEqual([...display.buffer], [...screen.cells]);
  assert.deepEqual(rig.breaches().map(({ rule }) => rule), ["poll-gap"]);
});

const REFUSALS: [string, (data: number[]) => number[] | undefined][] = [
  ["block writes", (data) => data[0] === 0x1d ? [0x1f, 0x62] : data],
  ["block writes", (data) => data[0] === 0x01 && data.length > 1 ? undefined : data],
  ["chained commands", (data) => data.length > 1 && data.at(-1) === 0x62 ? undefined : data],
  [
    "chained commands",
    (data) => data.length > 1 && data.at(-1) === 0x62 ? data.slice(0, -1) : data,
  ],
];
REFUSALS.forEach(([what, spoil], index) => {
  Deno.test(`a station that refuses ${what} (case ${index + 1}) is driven conservatively, with one log line`, () => {
    const rig = new Rig();
    exercise(
      rig,
      wrapping((line, message, done) => {
        const data = spoil(message.frames.map(frameData));
        if (data === undefined) return void rig.clock.after(0.1, () => done(SILENCE));
        const address = frameAddress(message.frames[0]);
        line.exchange({
          ...message,
          frames: data.map((byte, at) =>
            encodeFrame(byte, at > 0 && at === data.length - 1 ? 7 : address)
          ),
        }, done);
      }),
    );
    assert.equal(
      rig.logs.filter((line) => line.includes(`keeps refusing ${what}`)).length,
      1,
      `${rig.logs}`,
    );
  });
});

rigTest("a lost load is sent again even when its poll comes too late to show that", (rig) => {
  const display = rig.addDisplay();
  const host = new BlankHost();
  let losing = false;
  const wrap = wrapping((line, message, done) => {
    if (!losing || isPoll(message.frames)) return line.exchange(message, done);
    losing = false;
    rig.clock.after(0.1, () => done(SILENCE));
  });
  rig.start({ host, wrap, defaults: { minPollInterval: 4 } });
  rig.clock.advance(1000);
  const { screen } = host.sessions[0];
  losing = true;
  screen.cells[screen.cursor++] = 0xc1;
  screen.changed();
  rig.clock.advance(200);
  assert.deepEqual([losing, display.text().trim()], [false, "A"]);
});

rigTest("a station that has just reset itself is not left to the probes by lost polls", (rig) => {
  const display = rig.addDisplay();
  let toLose: number | undefined;
  let armed = false;
  const wrap = (line) => ({
    ...line,
    exchange(message, done) {
      const ours = (message.frames[0] >> 9 & 7) === 0;
      if (ours && toLose > 0 && toLose--) {
        return rig.clock.after(0.1, () => done({ kind: "silence" }));
      }
      line.exchange(message, (reply) => {
        if (ours && armed && reply.kind === "frames") toLose ??= 3;
        done(reply);
      });
    },
  });
  const controller = rig.start({ wrap });
  rig.clock.advance(1000);
  display.powerOff();
  rig.clock.advance(300);
  armed = true;
  display.powerOn();
  rig.clock.advance(3000);
  assert.deepEqual([toLose, controller.stations()[0].present], [0, true]);
});

rigTest("a station that was lost for garbled answers is not left to the probes either", (rig) => {
  rig.addDisplay();
  let garbling = false;
  let toLose = 2;
  const wrap = wrapping((line, message, done) => {
    const ours = garbling && (message.frames[0] >> 9 & 7) === 0;
    const givenUp = rig.logs.some((each) => each.includes("has stopped answering"));
    if (ours && givenUp && toLose > 0 && toLose--) {
      return rig.clock.after(0.1, () => done({ kind: "silence" }));
    }
    line.exchange(message, (reply) => done(ours ? { kind: "damaged", reason: "a twin" } : reply));
  });
  const controller = rig.start({ wrap });
  rig.clock.advance(1000);
  garbling = true;
  rig.clock.advance(3000);
  garbling = false;
  rig.clock.advance(3000);
  assert.deepEqual([toLose, controller.stations()[0].present], [0, true]);
});

for (const latency of [0, 0.1, 0.2]) {
  rigTest(`${latency} ms from the cable, a poll arrives just as each load is done`, (rig) => {
    const waits: number[] = [];
    let [dueAt, recoveredAt] = [Infinity, -Infinity];
    const { clock } = rig;
    const wrap = wrapping((line, { frames, replyFrames }, done) =>
      clock.after(latency, () => {
        const [code, arrivedAt] = [frameData(frames[0]), clock.now()];
        line.exchange({ frames, replyFrames }, (reply) => {
          const from = Math.max(clock.now(), recoveredAt);
          // IBM's times for Write Immediate Data and End of Queue, and for End of Queue alone.
          if (code === 0x1d) dueAt = from + 0.8 + 4 + 0.75;
          else if (code === 0x62) dueAt = from + 2.3;
          else if (code === 0x01) recoveredAt = clock.now() + 2.4;
          else if (reply.kind === "frames" && frameData(reply.frames[0]) < 0x80) {
            if (dueAt < Infinity) waits.push(arrivedAt - dueAt);
            dueAt = Infinity;
          }
          clock.after(latency, () => done(reply));
        });
      })
    );
    const bench = seat(rig, { waiveCommandWindow: true }, { readBack: false }, (line) => ({
      ...wrap(line),
      limits: { ...line.limits, framesOut: 239 },
    })).found();
    clock.advance(500);
    waits.length = 0;
    bench.screen.cells.forEach((_, at, cells) => cells[at] = 0xc1 + at * at % 9);
    bench.screen.changed();
    clock.advance(200);
    bench.showsScreen();
    assert.equal(waits.length, 10);
    // Only the end of a block is not seen until its exchange has come back.
    assert.ok(Math.max(...waits) < 0.1 + 2 * latency, `${waits}`);
    assert.ok(waits[0] < 0.1, `${waits}`);
  });
}

rigTest("a load that was kept waiting to go is given its whole time", (rig) => {
  let held = false;
  const wrap = wrapping((line, message, done) => {
    if (!held || isPoll(message.frames)) return line.exchange(message, done);
    held = false;
    rig.clock.after(60, () => {
      line.exchange(message, done);
      // Its commands may take 20 ms, and it is borne with for 100 more.
      bench.display.stickBusy(115);
    });
  });
  const bench = seat(rig, {}, {}, wrap).found();
  rig.clock.advance(500);
  held = true;
  bench.sent.length = 0;
  Object.assign(bench.screen, { cursor: 500, reversed: true });
  Object.assign(bench.screen.indicators, { insert: true });
  bench.screen.write(2, 1, "ab");
  bench.screen.changed();
  rig.clock.advance(300);
  bench.showsScreen();
  assert.equal(bench.sent.length, 1);
});
