import assert from "node:assert/strict";
import { type Line, SILENCE } from "../../../hal/line.ts";
import { encodeReply, frameData } from "../../../hal/twinax_frame.ts";
import { Rig, rigTest } from "../../support/rig.ts";
import { seat } from "./bench.ts";

const reads = (sent: number[][]) => sent.filter((bytes) => `${bytes}` === "26").length;

/** Loses the `nth` message from now on that starts with `code`. */
function losing(rig: Rig) {
  const plan = { code: -1, nth: 0 };
  const wrap = (line: Line): Line => ({
    ...line,
    exchange(message, done) {
      if (frameData(message.frames[0]) !== plan.code || --plan.nth !== 0) {
        line.exchange(message, done);
      } else rig.clock.after(0.1, () => done(SILENCE));
    },
  });
  return { plan, wrap };
}

for (const [name, code] of Object.entries({ text: 0x11, address: 0x15 })) {
  for (const readBack of [true, false]) {
    rigTest(`a conservative load's lost ${name} is ${readBack ? "" : "not "}mended`, (rig) => {
      const { plan, wrap } = losing(rig);
      const bench = seat(rig, {}, { conservative: true, readBack }, wrap).found();
      rig.clock.advance(4000);
      Object.assign(plan, { code, nth: 5 });
      bench.write(8);
      rig.clock.advance(5000);
      assert.ok(plan.nth <= 0);
      if (readBack) bench.showsScreen();
      else assert.throws(bench.showsScreen);
    });
  }
}

rigTest("a conservative station's cursor, message line and colours are mended too", (rig) => {
  const { plan, wrap } = losing(rig);
  const { display, screen } = seat(rig, { model: "3477-FC" }, { conservative: true }, wrap).found();
  rig.clock.advance(1000);
  screen.messageLine = Uint16Array.from([0xc1, 0xc2]);
  screen.write(20, 1, "red");
  screen.extended = new Uint8Array(1920).fill(2, 1520, 1523);
  screen.changed();
  rig.clock.advance(300);
  Object.assign(plan, { code: 0x17, nth: 1 });
  screen.cursor = 500;
  screen.changed();
  rig.clock.advance(100);
  const look = () => [display.cursor.row, display.messageLine, display.cells()[1520].colour];
  display.extendedBuffers[2].fill(0);
  new Uint8Array(display.buffer.buffer)[1920] = 0xe7;
  assert.deepEqual(look(), [1, "XB", undefined]);
  rig.clock.advance(12_000);
  assert.deepEqual(look(), [7, "AB", "red"]);
});

rigTest("a sweep keeps its pace on a station that is otherwise quiet", (rig) => {
  const bench = seat(rig, {}, { conservative: true }).found();
  rig.clock.advance(8000);
  bench.write(1);
  rig.clock.advance(500);
  bench.sent.length = 0;
  rig.clock.advance(1500);
  assert.equal(reads(bench.sent), 6);
});

rigTest("an idle conservative screen is patrolled at one read in 2 s", (rig) => {
  const bench = seat(rig, {}, { conservative: true }).found();
  rig.clock.advance(4000);
  bench.sent.length = 0;
  bench.display.buffer[1000] = 0x5c;
  rig.clock.advance(22_000);
  bench.showsScreen();
  assert.ok(reads(bench.sent) <= 20, `${reads(bench.sent)}`);
});

rigTest("a fast station is read back once, and not while it is typed on", (rig) => {
  const bench = seat(rig).found();
  const readCount = () =>
    bench.sent.filter((bytes) => bytes.length === 7 && bytes[6] === 0x1a).length;
  bench.write();
  for (let at = 0; at < 10; at++) {
    bench.screen.cells[at] = 0xc1;
    bench.screen.changed();
    rig.clock.advance(200);
  }
  assert.equal(readCount(), 0);
  rig.clock.advance(4000);
  bench.screen.clear();
  bench.write(20);
  rig.clock.advance(10_000);
  assert.equal(readCount(), 8);
});

rigTest("a station whose reads give rubbish is left alone, and that is said", (rig) => {
  const bench = seat(rig, {}, { conservative: true }, (line) => ({
    ...line,
    exchange: (message, done) =>
      line.exchange(message, (reply) =>
        done(
          message.replyFrames < 100 ? reply : {
            kind: "frames",
            frames: encodeReply(0, [0x5c, ...new Array(message.replyFrames - 1).fill(0)]),
          },
        )),
  })).found();
  rig.clock.advance(10_000);
  assert.match(bench.warnings().join(), /does not give back what is written.*read_back = false/);
  bench.sent.length = 0;
  bench.works();
  assert.equal(reads(bench.sent), 0);
});

rigTest("a write after a read goes to its own place, in the screen and in its colours", (rig) => {
  const bench = seat(rig, { model: "3477-FC" }, { conservative: true }).found();
  const { screen, display } = bench;
  screen.extended = new Uint8Array(1920);
  for (let at = 0; at < 14; at++) {
    // Each wait ends a little further into the sweep, and each write follows on from the last.
    screen.cells[at] = 0xc1;
    if (at % 4 === 0) screen.extended[at] = 2 + at / 4;
    screen.changed();
    rig.clock.advance(100);
    bench.showsScreen();
    assert.deepEqual([display.extendedBuffers[0].some(Boolean), !!display.cells()[at].colour], [
      false,
      at % 4 === 0,
    ]);
    rig.clock.advance(1300);
  }
});

rigTest("a write in the middle of a sweep has all of the screen swept again", (rig) => {
  const bench = seat(rig, {}, { conservative: true }).found();
  rig.clock.advance(2200);
  bench.display.buffer[700] = 0x5c;
  bench.write(1);
  rig.clock.advance(3500);
  bench.showsScreen();
});

rigTest(
  "a spell of failed reads does not end the reading of a station that has been read",
  (rig) => {
    let spoiling = false;
    const wrap = (line: Line): Line => ({
      ...line,
      exchange: (message, done) =>
        line.exchange(
          message,
          (reply) =>
            done(
              spoiling && message.replyFrames > 2 ? { kind: "damaged", reason: "noise" } : reply,
            ),
        ),
    });
    const bench = seat(rig, {}, { conservative: true }, wrap).found();
    rig.clock.advance(4000);
    spoiling = true;
    rig.clock.advance(25_000);
    spoiling = false;
    new Uint8Array(bench.display.buffer.buffer)[500] = 0xe7;
    assert.throws(bench.showsScreen);
    rig.clock.advance(20_000);
    bench.showsScreen();
  },
);

rigTest(
  "a piece is mended by writing it, and not by a move from a row that is wrong too",
  (rig) => {
    const bench = seat(rig, { model: "5291" }, { conservative: true }).found();
    const { screen, display } = bench;
    for (let row = 1; row <= 24; row++) {
      screen.write(
        row,
        1,
        "abcdefghijklmnopqrstuvwxyz".repeat(3),
      );
    }
    screen.changed();
    rig.clock.advance(5000);
    const storage = new Uint8Array(display.buffer.buffer);
    for (let row = 0; row < 24; row++) storage.fill(0xe7, 80 * row + 2, 80 * row + 76);
    rig.clock.advance(30_000);
    bench.showsScreen();
    assert.deepEqual(bench.warnings(), []);
  },
);
