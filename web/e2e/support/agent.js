// What a scripted agent prints, in Claude Code's format.

let calls = 0;

function printBlock(run, role, block) {
  return run.print({ type: role, message: { role, content: [block] } });
}

export function think(run, thinking) {
  return printBlock(run, "assistant", { type: "thinking", thinking });
}

/** Without `output` the call stays open. */
export async function callTool(run, name, input, output) {
  const id = `call-${++calls}`;
  await printBlock(run, "assistant", { type: "tool_use", id, name, input });
  if (output !== undefined) await printBlock(run, "user", { type: "tool_result", tool_use_id: id, content: output });
}

/** A script that reports a cost, with tokens to match, and then answers. */
export function spend(dollars, answer) {
  return async (run) => {
    const usage = { input_tokens: Math.round(dollars * 90_000), output_tokens: Math.round(dollars * 10_000) };
    await run.result({ total_cost_usd: dollars, usage });
    return answer;
  };
}
