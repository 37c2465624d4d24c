import assert from "node:assert/strict";
import test from "node:test";
import {
  installClis,
  isolate,
  REAL_CLIS,
  REAL_PATIENCE,
  review,
  startRealApp,
  steps,
  waitFor,
} from "../support/index.mjs";

await isolate(installClis);

for (const cliType of REAL_CLIS) {
  test(`the real ${cliType}`, async (t) => {
    const app = await startRealApp(t, { clis: [cliType] });
    const workspace = await app.workspace({}, { maxFailures: 1 });
    await app.agent(workspace, "Worker", null, { cliType, instruction: "Do as the task says." });
    const finish = async () => app.waitForStatus(await app.task(workspace), "in_review", REAL_PATIENCE);

    // This starts beside the server's first health check, in a home that the CLI has never used.
    await t.test("has an answer wrapped in prose accepted", async () => {
      app.model.script = () => [
        steps.say(`All done.\n\n\`\`\`json\n${JSON.stringify(review("In prose"), null, 2)}\n\`\`\`\n\nMore?`),
      ];
      assert.deepEqual(
        (await app.comments(await finish())).map(({ content }) => content),
        ["In prose"],
      );
    });

    await t.test("leaves no process when it is cancelled during a long shell command", async () => {
      const sleeping = () => app.machine.processes().filter(({ command }) => command === "sleep 597");
      app.model.script = () => [steps.shell("sleep 597; echo done")];
      const task = await app.task(workspace);
      await waitFor("the command to start", sleeping, (found) => found.length > 0, REAL_PATIENCE);
      await app.cancel(task);
      const others = () => app.machine.cliProcesses();
      await waitFor("every process to end", others, (left) => left.length === 0);
    });

    await t.test("answers a chat, in which the Malamar agent creates and reorders agents", async () => {
      const chat = await app.chat(workspace, { cliType });
      const agents = async () => (await app.api.get(`/workspaces/${workspace.id}/agents`)).agents;
      const ask = async (message, action) => {
        app.model.script = ({ inputPath, results }) => [
          steps.read(inputPath),
          steps.answer({ message: `Read ${results[0]?.includes(message) && message}`, actions: [action] }),
        ];
        assert.equal((await app.ask(chat, message, REAL_PATIENCE)).at(-1).message, `Read ${message}`);
      };
      await ask("Hire a critic", { type: "create_agent", name: "Critic", instruction: "Criticise", cli_type: cliType });
      await ask("Put the critic first", {
        type: "reorder_agents",
        agent_ids: (await agents()).map(({ id }) => id).reverse(),
      });
      assert.deepEqual(
        (await agents()).map(({ name }) => name),
        ["Critic", "Worker"],
      );

      const [second, first, ...more] = (await app.api.get(`/chats/${chat.id}/runs`)).runs;
      const sessionOf = async (run) => (await app.transcript(run)).find((event) => event.type === "session").id;
      assert.deepEqual(more, []);
      assert.equal(await sessionOf(second), await sessionOf(first));
      assert.ok(first.usage.inputTokens > 0);
      assert.equal(second.usage.inputTokens, first.usage.inputTokens);
    });

    await t.test("stops the task at a bad key, and says how to log in", async () => {
      app.model.failure = 401;
      const task = await finish();
      const { loginHint } = (await app.api.get("/adapters")).adapters.find(({ id }) => id === cliType);
      assert.match(loginHint, new RegExp(`\`${cliType}`));
      assert.equal(task.loop.stopReason, "setup");
      const said = await app.said(task, "system");
      assert.equal(said.length, 1);
      assert.ok(said[0].includes(loginHint), said[0]);
    });
  });
}
