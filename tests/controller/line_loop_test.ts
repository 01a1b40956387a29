import assert from "node:assert/strict";
import { LineLoop, Task } from "../../controller/line_loop.ts";
import type { Script } from "../../devices/driver.ts";
import type { Line, LineLimits, Medium, Message } from "../../hal/line.ts";
import { VirtualClock } from "../../hal/mock/virtual_clock.ts";
import { encodeMessage, frameAddress, frameData } from "../../hal/twinax_frame.ts";
import { Controller } from "../../mod.ts";
import { Rig } from "../support/rig.ts";

const poll = (address: number) => ({ frames: encodeMessage(address, [0x10]), replyFrames: 2 });
const command = (address: number, length = 2) => ({
  frames: encodeMessage(address, Array(length).fill(0x11)),
  replyFrames: 0,
});

/** A loop whose task 0 runs `script`, beside an idle station. An exchange takes `time`, or none. */
function loopWith(
  script: (clock: VirtualClock) => Script<never>,
  { time = 0, medium = "twinax" as Medium, limits = {} as Partial<LineLimits> } = {},
  ended = (_: unknown) => 1000,
) {
  const clock = new VirtualClock();
  const sent: { at: number; address: number; message: Message }[] = [];
  const logs: string[] = [];
  const line: Line = {
    medium,
    limits: { framesOut: 4000, framesIn: 2, ...limits },
    exchange(message, done) {
      if (sent.length > 1e6) throw new Error("the loop never lets go");
      sent.push({ at: clock.now(), address: frameAddress(message.frames[0]), message });
      const finish = () => done({ kind: "frames", frames: [0] });
      if (time > 0) clock.after(time, finish);
      else finish();
    },
  };
  const loop = new LineLoop(line, clock);
  const neighbour = new Task(
    function* (): Script<never> {
      for (;;) {
        yield loop.idle(neighbour);
        yield poll(1);
      }
    },
    (error) => assert.fail(error as Error),
    (_, message) => logs.push(`1 ${message}`),
  );
  const log = (_: string, message: string) => logs.push(`0 ${message}`);
  loop.tasks.push(new Task(() => script(clock), ended, log), neighbour);
  loop.start();
  const longestWait = () => {
    const times = [0, ...sent.filter(({ address }) => address === 1).map(({ at }) => at)];
    return Math.max(...times.map((at, index) => (times[index + 1] ?? clock.now()) - at));
  };
  return { clock, loop, sent, logs, longestWait };
}

for (const time of [0, 0.4]) {
  const kind = time ? "a line that takes time" : "a line that completes at once";
  Deno.test(`a task that never rests gives way only after a poll, and is logged once, on ${kind}`, () => {
    const { clock, sent, logs, longestWait } = loopWith(function* () {
      for (;;) yield* [command(0), command(0), command(0), command(0), poll(0)];
    }, { time });
    clock.advance(1900);
    assert.deepEqual(logs, []);
    clock.advance(2100);
    assert.ok(longestWait() < 40, `${longestWait()}`);
    const own = sent.filter(({ address }) => address === 0);
    assert.ok(own.every(({ message }, index) => message.replyFrames === (index % 5 < 4 ? 0 : 2)));
    sent.forEach(({ address, at }, index) => {
      const last = sent[index - 1];
      if (last?.message.replyFrames !== 0) return;
      assert.deepEqual([address, at], [0, last.at + time], "a load was broken into");
    });
    assert.equal(logs.length, 1);
    assert.match(logs[0], /^0 has wanted the line for 2 s without a rest/);
    const late = own.filter(({ at }) => at > 3000).length;
    assert.ok(late > 0 && late < own.filter(({ at }) => at < 1000).length / 2);
  });

  Deno.test(`a task that never even polls cannot keep ${kind}`, () => {
    const { clock, longestWait } = loopWith(function* () {
      for (;;) yield command(0);
    }, { time });
    clock.advance(time ? 1000 : 100);
    assert.ok(longestWait() < 40, `${longestWait()}`);
  });
}

Deno.test("on coax, a task gives way between any two messages", () => {
  const { clock, longestWait } = loopWith(function* () {
    for (;;) yield command(0);
  }, { time: 1, medium: "coax" });
  clock.advance(1000);
  assert.ok(longestWait() < 40, `${longestWait()}`);
});

Deno.test("rests of no length, and a driver that ends at once, leave time to move on", () => {
  let turns = 0;
  const count = () => assert.ok(++turns < 1e6);
  const resting = loopWith(function* (clock) {
    for (; !count()!;) yield { until: clock.now(), wakeable: false };
    throw new Error();
  });
  const ending = loopWith(() => (count(), assert.fail()), {}, () => turns < 1e6 ? 0 : Infinity);
  for (const { clock, longestWait } of [resting, ending]) {
    clock.advance(100);
    assert.ok(turns < 1e5 && longestWait() < 31);
  }
});

Deno.test("the line says which blocks are so long that the others are polled first", () => {
  const precedes = (options: Parameters<typeof loopWith>[1]) => {
    const { clock, sent } = loopWith(function* () {
      yield { until: 10, wakeable: false };
      yield command(0, 300);
      for (;;) yield { until: Infinity, wakeable: false };
    }, options);
    clock.advance(20);
    return sent[0].address === 1;
  };
  assert.equal(precedes({}), true);
  assert.equal(precedes({ limits: { longBlock: 300 } }), false);
  assert.equal(precedes({ medium: "coax" }), false);
  assert.equal(precedes({ medium: "coax", limits: { longBlock: 100 } }), true);
});

Deno.test("an error in dealing with a driver's end stays in the loop, and the driver rests", () => {
  let starts = 0;
  const { clock, logs, longestWait } = loopWith(
    () => assert.fail(`start ${++starts}`),
    {},
    () => assert.fail("onEnd threw"),
  );
  clock.advance(2500);
  assert.equal(starts, 3);
  assert.ok(longestWait() < 31);
  assert.equal(logs[0], "0 the end of its driver could not be dealt with: onEnd threw");
});

Deno.test("a driver whose line throws lets go of what it holds", () => {
  let released = 0;
  const { clock } = loopWith(function* () {
    try {
      for (;;) yield { frames: undefined!, replyFrames: 0 };
    } finally {
      released++;
    }
  });
  clock.advance(10);
  assert.equal(released, 1);
});

for (const logThrows of [false, true]) {
  Deno.test(`a failed driver rests for a second${logThrows ? ", even if the log throws" : ""}`, () => {
    const rig = new Rig();
    const display = rig.addDisplay({ address: 1 });
    const [cable] = rig.lines;
    const failures: number[] = [];
    const exchange: Line["exchange"] = (message, done) => {
      if (frameAddress(message.frames[0]) !== 0) return cable.exchange(message, done);
      assert.equal(frameData(message.frames[0]), 0x10);
      failures.push(rig.clock.now());
      throw new Error("no such address");
    };
    const log = ({ level }) => assert.ok(!logThrows || level !== "error");
    const lines = [{ medium: cable.medium, limits: cable.limits, exchange }];
    new Controller({ clock: rig.clock, lines, log }).start();
    rig.clock.advance(3500);
    assert.equal(failures.length, 4);
    assert.deepEqual(failures.map((at) => Math.round(at / 10)), [0, 100, 200, 300]);
    assert.ok(display.polls > 100);
    rig.assertNoBreaches();
  });
}

Deno.test("routine polls stand in for a driver until there is news, a wake, or a second has gone", () => {
  const resumedAt: number[] = [];
  let quiet = true;
  const routine = { poll: () => poll(0), isQuiet: () => quiet };
  const { clock, sent, loop } = loopWith(function* () {
    for (;;) {
      yield { ...loop.idle(loop.tasks[0]), routine };
      resumedAt.push(Math.round(clock.now()));
      quiet = true;
    }
  }, { time: 0.2 });
  clock.advance(1030);
  assert.equal(sent.filter(({ address }) => address === 0).length, 33);
  quiet = false;
  clock.advance(30);
  loop.wake(loop.tasks[0]);
  // And once more, while a routine poll is on the line.
  clock.advanceUntil(() => sent.at(-1)!.at >= 1080 && sent.at(-1)!.address === 0);
  loop.wake(loop.tasks[0]);
  clock.advance(5);
  assert.deepEqual(resumedAt, [1020, 1050, 1060, 1080]);
  assert.ok(!sent.some(({ at }) => Math.round(at) === 1060), "a poll came before the woken driver");
});

Deno.test("routine polls end when the driver said that it would have something to do", () => {
  const resumedAt: number[] = [];
  const routine = { poll: () => poll(0), isQuiet: () => true };
  const { clock, loop } = loopWith(function* () {
    for (;;) {
      yield { ...loop.idle(loop.tasks[0]), routine, routineUntil: clock.now() + 100 };
      resumedAt.push(Math.round(clock.now()));
    }
  }, { time: 0.2 });
  clock.advance(250);
  assert.deepEqual(resumedAt, [120, 240]);
});

Deno.test("however slow the line, a block is followed by its poll and its load with no break", () => {
  const { clock, sent } = loopWith(function* () {
    yield* [poll(0), poll(0), command(0, 200), poll(0), command(0), poll(0)];
    for (;;) yield { until: Infinity, wakeable: false };
  }, { time: 20 });
  clock.advance(200);
  assert.deepEqual(sent.slice(0, 7).map(({ address }) => address), [0, 0, 0, 0, 0, 0, 1]);
});

Deno.test("a silence that a driver chooses is not logged as a late poll", () => {
  const { clock, sent, logs } = loopWith(function* (clock) {
    for (;;) yield* [poll(0), { until: clock.now() + 2500, wakeable: false }];
  });
  clock.advance(2600);
  assert.equal(sent.filter(({ address }) => address === 0).length, 2);
  assert.deepEqual(logs, []);
});
