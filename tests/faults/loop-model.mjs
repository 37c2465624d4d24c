// The rules of one workspace's queue and loop, as plain data and functions that change it in place.

export const LIMITS = { maxPasses: 3, maxFailures: 2, retryDelaysSeconds: [0] };

/** `pass` is the name of the task being worked on; `running` is the agent whose CLI is alive, as it was when it started. */
export const newWorkspace = (agents) => ({ agents, tasks: [], pass: null, running: null, clock: 0 });

const freshCounts = () => ({ answered: [], commented: false, unread: false, passes: 0, failures: 0 });
const isOpen = (task) => task.status === "todo" || task.status === "in_progress";
const find = (state, name) => state.tasks.find((task) => task.name === name);

function endPass(state, task) {
  if (state.pass === task.name) Object.assign(state, { pass: null, running: null });
}

function nextPass(state, task) {
  Object.assign(task, { answered: [], commented: false });
  endPass(state, task);
}

function handOver(state, task, ...systemComments) {
  task.status = "in_review";
  task.comments.push(...systemComments);
  endPass(state, task);
}

/** A user's say resets the limits. An open task keeps its place in its pass. */
function renew(state, task, status) {
  const counts = isOpen(task) ? { passes: 0, failures: 0 } : freshCounts();
  Object.assign(task, counts, { status, queuedAt: ++state.clock });
}

/** What a user can do. */
export const USER = {
  create(state, { name }) {
    const queuedAt = ++state.clock;
    state.tasks.push({
      name,
      status: "todo",
      isPriority: false,
      comments: [],
      queuedAt,
      workedAt: 0,
      ...freshCounts(),
    });
  },
  comment(state, { name, text }) {
    const task = find(state, name);
    task.comments.push(text);
    if (task.status === "done") return;
    const isMidPass = isOpen(task) && (task.answered.length > 0 || (state.pass === name && state.running !== null));
    renew(state, task, isOpen(task) ? task.status : "todo");
    task.commented ||= isMidPass;
    task.unread = true;
  },
  cancel(state, { name }) {
    if (isOpen(find(state, name))) handOver(state, find(state, name), "system");
  },
  move(state, { name, status }) {
    const task = find(state, name);
    if (task.status === status) return;
    if (isOpen({ status })) renew(state, task, status);
    task.status = status;
    endPass(state, task);
  },
  prioritize(state, { name, isPriority }) {
    for (const task of state.tasks) task.isPriority = task.name === name ? isPriority : task.isPriority && !isPriority;
  },
  delete(state, { name }) {
    endPass(state, find(state, name));
    state.tasks = state.tasks.filter((task) => task.name !== name);
  },
  addAgent(state, { agent }) {
    state.agents.push(agent);
  },
  editAgent(state, { agent }) {
    state.agents = state.agents.map((other) => (other.name === agent.name ? agent : other));
  },
  deleteAgent(state, { agent }) {
    state.agents = state.agents.filter((other) => other.name !== agent.name);
    if (state.running?.name === agent.name) endPass(state, find(state, state.pass));
  },
  reverseAgents(state) {
    state.agents.reverse();
  },
};

/** Applies the end of the running agent's run: `skip`, `comment`, `review` or `fail`. */
export function finishRun(state, { outcome, text }) {
  const [task, agent] = [find(state, state.pass), state.running];
  state.running = null;
  if (outcome === "fail") {
    task.comments.push("system");
    return ++task.failures < LIMITS.maxFailures ? endPass(state, task) : handOver(state, task, "system");
  }
  task.failures = 0;
  task.answered.push(agent.name);
  if (outcome !== "skip") task.comments.push(text);
  if (outcome === "comment") task.commented = true;
  if (outcome === "review") (task.unread ? nextPass : handOver)(state, task);
}

/** Takes the runner's next step, and says whether there was one. A user may act between any two. */
export function step(state) {
  if (state.running) return false;
  if (!state.pass) return pickUp(state);
  const task = find(state, state.pass);
  const agent = state.agents.find(({ name }) => !task.answered.includes(name));
  if (agent) {
    state.running = { ...agent };
    task.unread = false;
  } else if (state.agents.length === 0 || !(task.commented || task.unread)) handOver(state, task);
  else if (task.unread || ++task.passes < LIMITS.maxPasses) nextPass(state, task);
  else handOver(state, task, "system");
  return true;
}

function pickUp(state) {
  const queued = state.tasks.filter(isOpen);
  queued.sort((a, b) => b.isPriority - a.isPriority || b.workedAt - a.workedAt || b.queuedAt - a.queuedAt);
  if (queued.length === 0) return false;
  for (const task of queued) task.status = "todo";
  Object.assign(queued[0], { status: "in_progress", workedAt: ++state.clock });
  state.pass = queued[0].name;
  return true;
}

/** Forgets what cannot matter, so that states which will behave alike are equal. */
export function simplified(state) {
  for (const task of state.tasks.filter((each) => !isOpen(each))) Object.assign(task, freshCounts(), { queuedAt: 0 });
  for (const key of ["queuedAt", "workedAt"]) {
    const times = [...new Set([0, ...state.tasks.map((task) => task[key])])].sort((a, b) => a - b);
    for (const task of state.tasks) task[key] = times.indexOf(task[key]);
  }
  state.clock = state.tasks.length;
  return state;
}

function settled(state) {
  while (step(state));
  return state;
}

/** Every state in which the workspace can come to rest when a user's `action` and a run's `ending` race. Either may be missing. */
export function outcomes(start, action, ending) {
  const act = (from) => {
    const state = structuredClone(from);
    if (action) USER[action.type](state, action);
    return state;
  };
  const userFirst = act(start);
  // An answer counts only if the user has not stopped its run.
  if (ending && userFirst.running) finishRun(userFirst, ending);
  const results = [settled(userFirst)];
  if (ending && action) {
    const state = structuredClone(start);
    finishRun(state, ending);
    do results.push(settled(act(state)));
    while (step(state));
  }
  return results;
}
