import { connected, expect, fail, hold, inTurn, review, test } from "./support/index.js";

test.describe("over plain http", () => {
  test.use({ serverOptions: { args: ["--allowed-host", "malamar.test"] } });

  test("eight tabs all load and update @desk", async ({ app, context, page }) => {
    const origin = `http://malamar.test:${app.server.port}`;
    const workspace = await app.workspace({ Builder: hold });
    const task = await app.task(workspace, "Lay the floor");
    const run = await app.cli.waitForRun();
    const tabs = [page];
    while (tabs.length < 8) tabs.push(await context.newPage());
    const [boards, tasks] = [tabs.slice(0, 4), tabs.slice(4)];
    for (const tab of tabs) {
      await tab.goto(origin + (boards.includes(tab) ? `/workspaces/${workspace.id}` : `/tasks/${task.id}`));
      await connected(tab);
      await expect(tab.getByText("Builder is working").first()).toBeVisible();
    }
    expect(await page.evaluate(() => isSecureContext)).toBe(false);

    await run.say("Measuring the room.");
    for (const tab of tasks) await expect(tab.getByText("Measuring the room.")).toBeVisible();
    // The stream outlives the tab that opened it.
    await boards.shift().close();
    await run.finish(review("The floor is laid."));
    for (const tab of boards) await expect(tab.locator("[data-column=in_review]")).toContainText("Lay the floor");
    for (const tab of tasks) await expect(tab.getByText("The floor is laid.")).toBeVisible();
  });
});

for (const hasSharedWorkers of [true, false]) {
  const browser = `${hasSharedWorkers ? "with" : "without"} shared workers`;
  test(`a lost connection is shown and caught up on, ${browser} @desk`, async ({ app, page, expectedErrors }) => {
    if (!hasSharedWorkers) await page.addInitScript(() => delete window.SharedWorker);
    expectedErrors.push(/net::ERR_/);
    const workspace = await app.workspace();
    const task = await app.runTask(workspace);
    await page.goto(`/tasks/${task.id}`);
    await connected(page);
    const { server } = app;
    const { port } = server;
    const comment = page.getByRole("textbox", { name: "Comment" });
    await comment.fill("Typed during the outage");

    await server.stop();
    await expect(page.getByText("Connection lost")).toBeVisible();
    await comment.press("Control+Enter");
    await expect(page.getByRole("alert")).toHaveText("Could not reach Malamar. Check that it is running.");
    // On another port, where the page cannot hear of it.
    await server.start();
    await app.comment(task, "Said while you were away");
    server.args = ["--port", String(port)];
    await server.restart();

    await expect(page.getByText("Said while you were away")).toBeVisible();
    await expect(page.getByText("Connection lost")).toBeHidden();
    await page.reload();
    await expect(comment).toHaveValue("Typed during the outage");
  });
}

test("nothing polls, and a toast leads to the task that needs you @desk", async ({ app, page }) => {
  const workspace = await app.workspace({ Builder: hold });
  const task = await app.task(workspace, "Lay the floor");
  const run = await app.cli.waitForRun();
  await page.clock.install();
  await page.goto(`/workspaces/${workspace.id}`);
  await connected(page);
  await expect(page.getByText("Builder is working")).toBeVisible();

  // Requests from the loading of the page may straggle in, but polling would leave no quiet stretch at all.
  let requests = 0;
  page.on("request", () => requests++);
  await expect(async () => {
    requests = 0;
    await page.clock.fastForward("10:00");
    await page.evaluate(() => fetch("/api/health"));
    expect(requests).toBe(1);
  }).toPass();

  await run.finish(review());
  await page.getByRole("region", { name: "Messages" }).getByRole("link", { name: "Lay the floor" }).click();
  await expect(page).toHaveURL(`/tasks/${task.id}`);
});

test("a stopped task is resumed, read while it prints, and deleted elsewhere @desk", async ({
  app,
  page,
  expectedErrors,
}) => {
  const task = await app.runTask(await app.workspace({ Builder: inTurn(fail(), hold) }, { maxFailures: 1 }));
  await page.goto(`/tasks/${task.id}/runs`);
  await page.getByRole("button", { name: "Resume" }).click();
  const run = await app.cli.waitForRun(2);
  const transcript = page.getByRole("region", { name: "Transcript" });
  const line = (number) => transcript.getByText(`line ${number}`, { exact: true });
  await run.shell("seq -f 'line %.0f' 300");
  await expect(line(300)).toBeInViewport();

  await transcript.hover();
  await expect(async () => {
    await page.mouse.wheel(0, -20_000);
    await expect(line(1)).toBeInViewport({ timeout: 1000 });
  }).toPass();
  await run.shell("seq -f 'line %.0f' 301 600");
  await expect(page.getByText("600 events")).toBeVisible();
  await expect(line(1)).toBeInViewport();
  await page.getByRole("button", { name: "Jump to the end" }).click();
  await run.print("line 601");
  await expect(line(601)).toBeInViewport();

  expectedErrors.push(/status of 404/);
  await app.api.delete(`/tasks/${task.id}`);
  await expect(page.getByRole("heading", { name: "Task not found" })).toBeVisible();
});
