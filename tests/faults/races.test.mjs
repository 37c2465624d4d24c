import assert from "node:assert/strict";
import test from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { comment, hold, isAlive, review, skip, startApp, waitFor } from "../support/index.mjs";
import { LIMITS, newWorkspace, outcomes, simplified } from "./loop-model.mjs";
import { Random, SCALE, SEED } from "./random.mjs";

const STEPS = 150;

/** What the model says that a user sees. */
function expectedView({ tasks, pass, running }) {
  const seen = ({ name, status, isPriority, comments }) => ({
    name,
    status,
    isPriority,
    comments: comments.length,
    running: name === pass ? running.version : null,
  });
  return tasks.map(seen);
}

/** Does to the real server what the model's actions name. */
class Driver {
  /** Task and agent ids, by name. */
  ids = {};
  finished = new Set();

  constructor(app, workspace) {
    Object.assign(this, { app, workspace });
  }

  async act({ type, name, text, status, isPriority, agent }, state) {
    const { app, workspace, ids } = this;
    const task = { id: ids[name] };
    const instruction = agent && app.cli.instruction(agent.version, hold);
    const actions = {
      create: async () => (await app.task(workspace, name)).id,
      comment: () => app.comment(task, text),
      cancel: () => app.cancel(task),
      move: () => app.move(task, status),
      prioritize: () => app.api.post(`/tasks/${task.id}/prioritize`, { isPriority }),
      delete: () => app.api.delete(`/tasks/${task.id}`),
      addAgent: async () => (await app.agent(workspace, agent.name, null, { instruction })).id,
      editAgent: () => app.api.put(`/agents/${ids[agent.name]}`, { instruction }),
      deleteAgent: () => app.api.delete(`/agents/${ids[agent.name]}`),
      reverseAgents: () =>
        app.api.put(`/workspaces/${workspace.id}/agents/reorder`, {
          agentIds: state.agents.map((each) => ids[each.name]).reverse(),
        }),
    };
    const id = await actions[type]();
    if (typeof id === "string") ids[name ?? agent.name] = id;
  }

  finish({ outcome, text }) {
    this.finished.add(this.launch);
    if (outcome === "fail") this.launch.exit(1);
    else this.launch.finish({ skip, comment, review }[outcome](text));
  }

  comments(tasks) {
    const shown = ({ authorType, content }) => (authorType === "system" ? "system" : content);
    return Promise.all(tasks.map(async ({ name }) => (await this.app.comments({ id: this.ids[name] })).map(shown)));
  }

  /** One read, so one moment. A run counts only while its CLI waits for us. */
  async view() {
    const { tasks } = await this.app.api.get(`/workspaces/${this.workspace.id}/tasks`);
    const versionOf = ({ id }) => {
      this.launch = this.app.cli.runs.findLast((run) => run.inputPath.includes(id));
      return this.launch && !this.finished.has(this.launch) && isAlive(this.launch.pid)
        ? this.launch.agent
        : "changing";
    };
    return tasks.reverse().map(({ summary, status, isPriority, commentCount, currentRun }) => ({
      name: summary,
      status,
      isPriority,
      comments: commentCount,
      running: currentRun && versionOf(currentRun),
    }));
  }
}

function chooseAction(random, { tasks, agents, pass }, number) {
  if (agents.length === 0 && random.below(2) === 0)
    return { type: "addAgent", agent: { name: `agent ${number}`, version: `${number}` } };
  if (tasks.length === 0) return { type: "create", name: `task ${number}` };
  const name = pass && random.below(2) === 0 ? pass : random.pick(tasks).name;
  const agent = { name: random.pick(agents)?.name, version: `${number}` };
  return random.pick([
    ...Array(4).fill({ type: "comment", name, text: `user ${number}` }),
    ...["todo", "todo", "in_progress", "in_review", "done"].map((status) => ({ type: "move", name, status })),
    { type: "cancel", name },
    { type: "prioritize", name, isPriority: random.below(3) > 0 },
    ...Array(2).fill(tasks.length < 5 ? { type: "create", name: `task ${number}` } : { type: "delete", name }),
    ...(agents.length < 3 ? Array(2).fill({ type: "addAgent", agent: { ...agent, name: `agent ${number}` } }) : []),
    ...(agent.name ? ["editAgent", "deleteAgent", "reverseAgents"].map((type) => ({ type, agent })) : []),
  ]);
}

async function play(app, random) {
  const driver = new Driver(app, await app.workspace({}, LIMITS));
  const history = [];
  // A race can leave several states that look alike for now, so all of them are kept.
  let states = [newWorkspace([])];
  for (let number = 0; number < STEPS; number++) {
    const [state] = states;
    const outcome = random.pick(["skip", "skip", "comment", "comment", "comment", "review", "fail"]);
    const ending = state.running && random.below(4) > 0 ? { outcome, text: `agent ${number}` } : undefined;
    const action = !ending || random.below(2) === 0 ? chooseAction(random, state, number) : undefined;
    history.push({ action, ending });

    if (ending) driver.finish(ending);
    if (ending && action) await sleep(random.below(12));
    if (action) await driver.act(action, state);

    const possible = states.flatMap((each) => outcomes(each, action, ending));
    const matching = (view) => possible.filter((each) => isDeepStrictEqual(expectedView(each), view));
    const what = `one of ${[...new Set(possible.map((each) => JSON.stringify(expectedView(each))))]} after ${JSON.stringify(history.slice(-5))}`;
    const view = await waitFor(
      what,
      () => driver.view(),
      (seen) => matching(seen).length > 0,
    );
    const comments = await driver.comments(view);
    const commentsIn = ({ tasks }) => tasks.map((task) => task.comments);
    const left = matching(view).filter((each) => isDeepStrictEqual(commentsIn(each), comments));
    assert.deepEqual(comments, commentsIn(left[0] ?? matching(view)[0]));
    states = [...new Map(left.map(simplified).map((each) => [JSON.stringify(each), each])).values()];
  }

  await app.api.delete(`/workspaces/${driver.workspace.id}`);
}

for (let seed = SEED; seed < SEED + SCALE; seed++) {
  test(`users racing runs in four workspaces only reach states that the model allows (seed ${seed})`, async (t) => {
    const app = await startApp(t);
    await Promise.all([0, 1, 2, 3].map((index) => play(app, new Random(seed * 4 + index))));
    assert.deepEqual(app.machine.cliProcesses(), []);
    assert.doesNotMatch(app.server.log, /\[ERROR\]/);
    t.diagnostic(`${4 * STEPS} steps, ${app.cli.runs.length} runs`);
  });
}
