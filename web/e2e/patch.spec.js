import { spawnSync } from "node:child_process";
import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { Machine } from "../../tests/support/index.mjs";
import { pairUp, parsePatch } from "../src/pages/changes/patch.ts";

/** Lines that look like parts of a patch, or like each other. */
const line = fc.constantFrom(
  "",
  " ",
  "+a",
  "-a",
  "@@ -1 +1 @@",
  "\\ no",
  "say 🦑 twice",
  "say 🐙 twice",
  "a",
  "b",
  "c",
);
const file = fc.record({ lines: fc.array(line, { maxLength: 25, size: "max" }), ending: fc.constantFrom("\n", "") });

test("every line of git's patch is read with its number in each file, and paired in order @desk", async () => {
  const machine = new Machine(null);
  const property = fc.property(file, file, (...files) => {
    const texts = files.map(({ lines, ending }) => lines.join("\n") + ending);
    const paths = texts.map((text, index) => machine.file(String(index), text));
    const patch = String(spawnSync("git", ["diff", "--no-index", "-U1", ...paths], { env: machine.env }).stdout);
    const lines = parsePatch(patch.replace(/^[^@]*/, "")).flatMap((hunk) => hunk.lines);
    const [before, after] = texts.map((text) => text.split("\n"));
    const sides = [lines.filter((line) => line.old), lines.filter((line) => line.new)];

    expect(sides[0].map(({ text }) => text)).toEqual(sides[0].map((line) => before[line.old - 1]));
    expect(sides[1].map(({ text }) => text)).toEqual(sides[1].map((line) => after[line.new - 1]));
    expect(lines.filter(({ kind }) => kind !== "same").length).toBe(patch.split(/\n[+-]/).slice(3).length);
    expect([0, 1].map((side) => pairUp(lines).flatMap((pair) => pair[side] ?? []))).toEqual(sides);
    for (const { text, edit } of lines) expect(text.slice(...(edit ?? [])).isWellFormed()).toBe(true);
  });
  try {
    fc.assert(property, { seed: 1, numRuns: 100 });
  } finally {
    await machine.dispose();
  }
});
