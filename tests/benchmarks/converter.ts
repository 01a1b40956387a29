// One USB converter in real time: this tree and the baseline by turns, so that they share the noise.
// ROUNDS in the environment sets how many turns each has.
import { setTimeout as sleep } from "node:timers/promises";
import { median, percentile, report, verify } from "./report.ts";
import { BASELINE, baseline, type Build, CURRENT } from "./shop/builds.ts";
import { openRealShop } from "./shop/real_time.ts";

const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 3);
const WARM_UP = 8000;
const MEASURED = 10_000;
/** By now V8 has compiled what it will, and has shrunk a heap that is idle. */
const SETTLED = 120_000;
/** Longer than a station counts as in use. */
const PAUSE = 3500;
const SCREENS = 10;
const SEVEN = { converters: 1, displays: 7, printers: false };

type Samples = Record<string, number[]>;

async function sevenDisplays(build: Build): Promise<Samples> {
  await using real = await openRealShop(build, SEVEN);
  const { shop } = real;
  await sleep(WARM_UP);
  shop.takeBreaches();
  const idle = await real.load(MEASURED);
  verify(shop.desks.every(({ display }) => display.polls > MEASURED / 50), "too few polls");
  const idleMemory = real.megabytes();

  shop.work({ keys: 100 });
  await sleep(WARM_UP);
  shop.takeEchoes();
  const typing = await real.load(MEASURED);
  await real.finish();
  const echoes = shop.takeEchoes();
  const typingMemory = real.megabytes();
  verify(echoes.length > 0.06 * MEASURED, `only ${echoes.length} keys were typed`);

  await sleep(PAUSE);
  for (const desk of shop.desks) {
    await sleep(40 + 30 * shop.random());
    desk.press();
  }
  await real.finish();
  return {
    idle: [idle],
    typing: [typing],
    idleMemory: [idleMemory],
    typingMemory: [typingMemory],
    echoes,
    firstKeys: shop.takeEchoes(),
    breaches: [shop.takeBreaches().length],
  };
}

/** A shared machine's speed drifts by a third from minute to minute. Run together, both see the same. */
async function idleTogether(build: Build): Promise<Samples> {
  await using real = await openRealShop(build, SEVEN);
  const loadFrom = async (start: Promise<void>) => {
    await start;
    return await real.load(ROUNDS * MEASURED);
  };
  const [together, settled] = await Promise.all([sleep(WARM_UP), sleep(SETTLED)].map(loadFrom));
  verify(real.shop.takeLongestGap() < 1000 && real.shop.ready, "the displays were not polled");
  return { together: [together], settled: [settled], settledMemory: [real.megabytes()] };
}

async function fullScreens(build: Build): Promise<Samples> {
  await using real = await openRealShop(build, { ...SEVEN, displays: 1 });
  const [desk] = real.shop.desks;
  // A display's first block is read back, once, and that is not what is being timed.
  desk.repaint(24);
  await sleep(PAUSE);
  for (let screen = 0; screen < SCREENS; screen++) {
    await sleep(50);
    desk.repaint(24);
    await real.finish();
  }
  return { screens: desk.paints.slice(1) };
}

using old = baseline();
const builds = [old, CURRENT];
// Deno compiles a program the first time that it runs, which takes memory that it never does again.
for (const build of builds) await fullScreens(build);
const samples = await Promise.all(builds.map(idleTogether));
for (let round = 0; round < ROUNDS; round++) {
  for (const measure of [sevenDisplays, fullScreens]) {
    for (const index of round % 2 ? [1, 0] : [0, 1]) {
      for (const [name, values] of Object.entries(await measure(builds[index]))) {
        (samples[index][name] ??= []).push(...values);
      }
    }
  }
}

const worst = (values: number[]) => percentile(values, 1);
const most = (values: number[]) => percentile(values, 0.99);
/** What is shown, of which samples, how summed up, its unit, and the most that it or its ratio may be. */
const FIGURES = [
  ["7 idle displays, both programs at once", "together", median, "% of a core", { ratio: 0.65 }],
  ["  after two minutes", "settled", median, "% of a core", { ratio: 0.65 }],
  ["  memory after two minutes", "settledMemory", median, "MB", { ratio: 0.85 }],
  ["7 idle displays, each program alone", "idle", median, "% of a core", { ratio: 0.65 }],
  ["  memory", "idleMemory", median, "MB", { ratio: 0.85 }],
  ["  the first key after a pause, worst", "firstKeys", worst, "ms", { atMost: 35 }],
  ["7 typists", "typing", median, "% of a core", { ratio: 0.5 }],
  ["  memory", "typingMemory", median, "MB", { ratio: 0.85 }],
  ["  key to echo, median", "echoes", median, "ms", { ratio: 1 }],
  ["  key to echo, 99th percentile", "echoes", most, "ms", { ratio: 1, atMost: 12 }],
  ["a full screen, from the host's record, median", "screens", median, "ms", { ratio: 1 }],
  ["breaches of the protocol, in the worst round", "breaches", worst, "", { atMost: 0 }],
] as const;

console.log(`Real time, ${ROUNDS} rounds.`);
for (const [what, name, sumUp, unit, target] of FIGURES) {
  const [before, now] = samples.map((each) => sumUp(each[name]));
  report(what, now, unit, "atMost" in target ? { atMost: target.atMost } : undefined);
  const against = `    ${BASELINE} has ${before.toFixed(2)}`;
  if ("ratio" in target) report(against, now / before, "times", { atMost: target.ratio });
  else console.log(against);
}
