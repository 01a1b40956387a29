import assert from "node:assert/strict";
import { ROOT, run } from "../support/process.ts";

// In a process of its own, whose heap is small, and so quick to take a snapshot of.
const SCRIPT = `
  import { HeapWatch } from "${ROOT}tests/simulation/soak_heap.ts";
  class Leak { buffer = new Uint8Array(1000); }
  using heap = new HeapWatch();
  const source = "let a = arguments[0];" + "a = a * 3 + (a >> 1) % 7;".repeat(10000) + "return a";
  const work = globalThis.kept = [new Function(source)];
  globalThis.backlog = new Array(50_000).fill(0);
  heap.sample();
  heap.sample();
  work[0](1);
  const compiled = heap.sample() - heap.samples[1];
  for (let count = 0; count < 300; count++) work.push(new Leak());
  globalThis.backlog = undefined;
  heap.sample();
  console.log(JSON.stringify({ compiled, ...heap.growth() }));
`;

Deno.test("the soak sees a leak, off the heap or beside a fall, and not compiled code", async () => {
  const { stdout, stderr } = await run([Deno.execPath(), "eval", SCRIPT]);
  assert.equal(stderr, "");
  const { compiled, bytes, leaders } = JSON.parse(stdout);
  assert.ok(compiled < 100_000, `${compiled}`);
  assert.ok(bytes > 300_000 && bytes < 450_000, `${bytes}`);
  assert.match(leaders[0].kind, /ArrayBuffer/);
});
