import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { PAGE_SIZE, REACH, TranscriptWindow } from "../src/pages/transcript/window.ts";

const step = fc.record({
  kind: fc.constantFrom("print", "print unheard", "scroll", "jump", "jump to the end", "sync"),
  amount: fc.integer({ min: 1, max: 3000 }),
  isSettled: fc.boolean(),
});

const range = (after, last) => Array.from({ length: Math.max(0, last - after) }, (_, n) => ({ seq: after + n + 1 }));
const settle = () => new Promise(setImmediate);

test("a transcript's window stays consecutive and bounded, and lands where it jumps @desk", async () => {
  const property = fc.asyncProperty(fc.array(step, { maxLength: 30 }), fc.integer({ min: 50, max: PAGE_SIZE }), play);
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test("output that comes while the window first loads is shown @desk", async () => {
  for (const before of [0, 3]) {
    let total = before;
    const transcript = new TranscriptWindow(
      async (after) => ({ events: range(after, total), total }),
      () => {},
    );
    transcript.sync();
    total++;
    transcript.receive(range(before, total), total);
    await settle();
    expect(transcript.state.events).toEqual(range(0, total));
  }
});

async function play(steps, largestPage) {
  let total = 0;
  const read = async (after, limit) => ({
    events: range(after, Math.min(total, after + Math.min(limit, largestPage))),
    total,
  });
  const transcript = new TranscriptWindow(read, ({ events }) => {
    if (events.some(({ seq }, index) => seq !== events[0].seq + index)) throw new Error("The events have a hole");
    if (events.length > 2 * REACH + 2 * PAGE_SIZE + 3000) throw new Error(`It holds ${events.length} events`);
  });
  transcript.sync();
  for (const { kind, amount, isSettled } of steps) {
    const { events } = transcript.state;
    const seq = events[amount % events.length]?.seq;
    if (kind.startsWith("print")) total += amount;
    if (kind === "print") transcript.receive(range(total - amount, total), total);
    if (kind === "scroll" && seq) transcript.look(seq, Math.min(seq + 30, events.at(-1).seq));
    if (kind === "jump" && total > 0) transcript.jump(1 + (amount % total));
    if (kind === "jump to the end") transcript.jump("end");
    if (kind === "sync") transcript.sync();
    if (isSettled) await settle();
    expect(transcript.state.error).toBeNull();
  }
  await settle();
  const middle = Math.ceil(total / 2) || 1;
  transcript.jump(middle);
  await settle();
  expect(transcript.state.events[0]?.seq ?? 1).toBe(middle);
  transcript.jump("end");
  await settle();
  expect(transcript.state.events.at(-1)?.seq ?? 0).toBe(total);
}
