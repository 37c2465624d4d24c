import assert from "node:assert/strict";

/** `says` gives the output of a command that must succeed, `json` parses it, and `refuses` checks one that must fail. */
export function commandsOf(runner) {
  const says = async (args, options) => {
    const { code, stdout, stderr } = await runner.run(args, options);
    assert.equal(code, 0, `malamar ${args.join(" ")}: ${stderr}`);
    return stdout.trimEnd();
  };
  const json = async (args, options) => JSON.parse(await says([...args, "--json"], options));
  const refuses = async (args, message, options) => {
    const { code, stdout, stderr } = await runner.run(args, options);
    assert.deepEqual([code, stdout], [1, ""], stderr);
    assert.match(stderr, message);
  };
  return { says, json, refuses };
}
