import { readFileSync, writeFileSync } from "node:fs";
import { writeHeapSnapshot } from "node:v8";
import { scratch } from "../support/process.ts";

/** What V8 makes for itself as it goes on compiling rare paths. No leak of ours is only these. */
const V8_OWN = ["code", "object shape"];
const V8_LISTS = "system / WeakArrayList";

/**
 * Follows the bytes of everything that can be reached, with array buffers, but without compiled
 * code. The heap's size would include that, and it grows for days. Declare it with `using`.
 */
export class HeapWatch {
  readonly samples: number[] = [];
  /** Each sample's details are kept on disk, or they would be a leak themselves. */
  readonly #folder = scratch();

  sample() {
    const path = writeHeapSnapshot(`${this.#folder.path}/heap.heapsnapshot`);
    const { snapshot: { meta }, nodes, strings } = JSON.parse(readFileSync(path, "utf8"));
    const fields: string[] = meta.node_fields;
    const [type, name, size] = ["type", "name", "self_size"].map((each) => fields.indexOf(each));
    const kinds = new Map<string, number>();
    for (let at = 0; at < nodes.length; at += fields.length) {
      const sort: string = meta.node_types[type][nodes[at + type]];
      if (V8_OWN.includes(sort) || strings[nodes[at + name]] === V8_LISTS) continue;
      const kind = sort.includes("string") ? "string" : `${sort} ${strings[nodes[at + name]]}`;
      kinds.set(kind, (kinds.get(kind) ?? 0) + nodes[at + size]);
    }
    writeFileSync(`${this.#folder.path}/${this.samples.length}`, JSON.stringify([...kinds]));
    this.samples.push([...kinds.values()].reduce((a, b) => a + b));
    return this.samples.at(-1)!;
  }

  /**
   * How far the floor of each kind of object has risen from the second quarter of the samples to the
   * last, added up, and the kinds that grew most. The first quarter fills caches, a long queue does
   * not raise a floor, and a kind that shrinks hides none that grows.
   */
  growth() {
    const quarter = Math.ceil(this.samples.length / 4);
    const [early, late] = [quarter, this.samples.length - quarter].map((from) =>
      Array.from({ length: quarter }, (_, index) => this.#kindsIn(from + index))
    );
    const floor = (samples: Map<string, number>[], kind: string) =>
      Math.min(...samples.map((kinds) => kinds.get(kind) ?? 0));
    const grown = [...late[0].keys()]
      .map((kind) => ({ kind, bytes: floor(late, kind) - floor(early, kind) }))
      .filter(({ bytes }) => bytes > 0)
      .sort((a, b) => b.bytes - a.bytes);
    return { bytes: grown.reduce((sum, { bytes }) => sum + bytes, 0), leaders: grown.slice(0, 5) };
  }

  #kindsIn(sample: number) {
    return new Map<string, number>(
      JSON.parse(readFileSync(`${this.#folder.path}/${sample}`, "utf8")),
    );
  }

  [Symbol.dispose]() {
    this.#folder[Symbol.dispose]();
  }
}
