import { connected, expect, hold, query, review, test } from "./support/index.js";

const MOST_ELEMENTS = 2500;
const countElements = (page) => page.evaluate(() => document.querySelectorAll("*").length);

/** Scrolls a little on each of 60 frames, and resolves to the most elements that the page held. */
function glide(list, step) {
  return list.evaluate(async (element, step) => {
    let most = 0;
    for (let frame = 0; frame < 60; frame++) {
      element.scrollBy(0, step);
      await new Promise(requestAnimationFrame);
      most = Math.max(most, document.querySelectorAll("*").length);
    }
    return most;
  }, step);
}

/** Returns a function that gives the bytes which the page has read from the API. */
function countApiBytes(page) {
  const sizes = [];
  page.on("requestfinished", (request) => request.url().includes("/api/") && sizes.push(request.sizes()));
  return async () => (await Promise.all(sizes)).reduce((sum, { responseBodySize }) => sum + responseBodySize, 0);
}

test("a run of 200,000 events is followed live, and opens and scrolls by the page @desk", async ({ app, page }) => {
  const task = await app.task(await app.workspace({ Chatterbox: hold }));
  const run = await app.cli.waitForRun();
  const transcript = page.getByRole("region", { name: "Transcript" });
  const line = (number) => transcript.getByText(`line ${number}`, { exact: true });
  await page.goto(`/tasks/${task.id}/runs`);
  await expect(page.getByText("Waiting for the first output")).toBeVisible();
  await run.shell(`seq -f 'line %.0f' 200000`);
  await expect(line(200_000)).toBeInViewport();
  expect(await countElements(page)).toBeLessThan(MOST_ELEMENTS);
  await run.finish(review());
  await app.waitForStatus(task, "in_review");

  const apiBytes = countApiBytes(page);
  await page.reload();
  await expect(line(200_000)).toBeInViewport();
  await expect(page.getByText("200,000 events")).toBeVisible();
  expect(await apiBytes()).toBeLessThan(300_000);

  // Past the events that came first, with no line missing or repeated.
  const shown = async () => (await transcript.getByText("line").allTextContents()).map((text) => Number(text.slice(5)));
  await expect(async () => {
    expect(await glide(transcript, -400)).toBeLessThan(MOST_ELEMENTS);
    expect((await shown())[0]).toBeLessThan(199_000);
  }).toPass();
  const numbers = await shown();
  expect(numbers).toEqual(numbers.map((_, index) => numbers[0] + index));

  await page.getByLabel("Position in the transcript").fill("100000");
  await expect(line(100_000)).toBeInViewport();
  await page.getByRole("button", { name: "Jump to the start" }).click();
  await expect(line(1)).toBeInViewport();
  expect(await countElements(page)).toBeLessThan(MOST_ELEMENTS);
});

test("a board of 2,000 tasks opens and scrolls by the page", async ({ app, page }) => {
  const workspace = await app.workspace();
  query(
    app.server,
    `WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 2000)
     INSERT INTO tasks (id, workspace_id, summary, status, created_at, updated_at, description)
     SELECT printf('%021d', n), '${workspace.id}', 'Task ' || n, iif(n % 4, 'in_review', 'done'), n, n, '' FROM numbers`,
  );
  const apiBytes = countApiBytes(page);
  await page.goto(`/workspaces/${workspace.id}`);
  const column = page.getByRole("region", { name: "In Review" });
  const card = (number) => column.getByRole("link", { name: `Task ${number}`, exact: true });
  await expect(card(1999)).toBeInViewport();
  expect(await apiBytes()).toBeLessThan(400_000);

  expect(await glide(column, 300)).toBeLessThan(MOST_ELEMENTS);
  await expect(card(1999)).not.toBeAttached();
  await expect(async () => {
    await column.evaluate((element) => element.scrollTo(0, element.scrollHeight));
    await expect(card(1)).toBeInViewport({ timeout: 1000 });
  }).toPass();
  expect(await countElements(page)).toBeLessThan(MOST_ELEMENTS);

  await page.getByLabel("Filter").fill("Task 1234");
  await expect(column.getByRole("link")).toHaveText(["Task 1234"]);
});

test("the first page needs under 200 KB of compressed JavaScript @desk", async ({ app, page }) => {
  await app.runTask(await app.workspace(), "Lay the floor");
  const scripts = [];
  page.on("request", (request) => request.url().endsWith(".js") && scripts.push(new URL(request.url()).pathname));
  await page.goto("/");
  await expect(page.getByRole("main").getByText("Lay the floor")).toBeVisible();
  await connected(page);

  // Browsers ask for Brotli only over https, so the larger gzip is what counts.
  let bytes = 0;
  for (const path of scripts) {
    const { headers } = await app.api.request("GET", path, { prefix: "", headers: { "accept-encoding": "gzip" } });
    expect(headers["content-encoding"]).toBe("gzip");
    bytes += Number(headers["content-length"]);
  }
  test.info().annotations.push({ type: "bytes", description: String(bytes) });
  expect(bytes).toBeGreaterThan(50_000);
  expect(bytes).toBeLessThan(200_000);
});
