import { GitHub, TOKEN } from "../../tests/github/stand-in.mjs";
import { announce, appends, connect, sync, workspaceFor } from "../../tests/github/support.mjs";
import { checkPage, connected, expect, openSection, test } from "./support/index.js";

test("GitHub is connected, and its repositories and pull requests are browsed", async ({ app, page, machine }) => {
  const github = await GitHub.start(machine);
  const shop = github.addRepository("acme/shop");
  const busy = github.addRepository("acme/billing-service", { hasCode: false });
  while (busy.pulls.length < 51) busy.addPull({ draft: busy.pulls.length === 50, author: null });
  shop.addPull({
    title: "Sort <b>the</b> basket",
    fork: 7,
    author: "stranger",
    reviewers: ["octocat"],
    script: "echo b >b.txt",
  });

  await page.goto("/repositories");
  await connected(page);
  await page.getByRole("link", { name: "Connect GitHub" }).click();
  const connection = page.getByRole("region", { name: "Connection" });
  await connection.getByLabel("API address").fill(github.baseUrl);
  await connection.getByLabel("Token", { exact: true }).fill("ghp_mistyped");
  await connection.getByRole("button", { name: "Save" }).click();
  await expect(connection.getByRole("alert")).toContainText("GitHub refused the token");
  await connection.getByLabel("Token", { exact: true }).fill(TOKEN);
  await connection.getByRole("button", { name: "Save" }).click();
  await expect(connection).toContainText("Connected as octocat · synced");
  await checkPage(page, "github-settings");

  await page.goto("/repositories");
  await connected(page);
  const row = (text) => page.getByRole("listitem").filter({ hasText: text });
  await expect(row("billing-service")).toContainText("51 pull requests");
  const gate = {};
  const opened = new Promise((resolve) => Object.assign(gate, { open: resolve }));
  github.intercept = ({ path }) => (path.endsWith("service/pulls") ? opened : undefined);
  await page.getByRole("button", { name: "Sync now" }).click();
  await expect(page.getByText(/syncing, \d steps? left/)).toBeVisible();
  gate.open({ status: 503, text: "" });
  await expect(row("billing-service")).toContainText("GitHub answered 503");
  await checkPage(page, "repositories");
  github.intercept = () => {};

  await openSection(page, "Pull requests");
  await expect(page.getByText("52 pull requests")).toBeVisible();
  await checkPage(page, "pull-requests");
  await page.getByRole("button", { name: "Next" }).click();
  await expect(row("acme/")).toHaveCount(2);
  await page.getByLabel("Show", { exact: true }).selectOption("For my review");
  await expect(row("acme/")).toHaveCount(1);
  await page.getByRole("button", { name: "Sort <b>the</b> basket" }).click();

  await expect(page.getByRole("region", { name: "Pull request" })).toContainText("acme/shop #1");
  await expect(page.getByText("This code comes from a fork")).toBeVisible();
  await checkPage(page, "task-from-fork");
  await page.getByRole("button", { name: "Allow it to run" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Allow" }).click();
  await expect(page.getByText("This code comes from a fork")).toBeHidden();
  expect(app.cli.runs).toEqual([]);
});

test("a task opens a pull request, whose state shows on the task and its card", { tag: "@desk" }, async ({
  app,
  page,
  machine,
}) => {
  const github = await GitHub.start(machine);
  const repository = github.addRepository();
  await connect(app, github, { maxWakes: 0 });
  await sync(app);
  await page.goto("/repositories");
  await page.getByRole("button", { name: "Make a workspace" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("acme/shop");
  const workspace = await workspaceFor(app, repository, { Writer: appends });
  const task = await app.runTask(workspace, "Count to four");

  await page.goto(`/tasks/${task.id}`);
  await connected(page);
  await page.getByRole("button", { name: "Open a pull request" }).click();
  await page.getByLabel("Title").fill("Add a line");
  await page.getByRole("button", { name: "Push and open" }).click();
  const detail = page.getByRole("region", { name: "Pull request" });
  await expect(detail).toContainText(/acme\/shop #1\s*Open/);
  const [pull] = repository.pulls;
  expect(pull.title).toBe("Add a line");

  pull.check("lint", "success");
  pull.check("test", "failure", { summary: "Expected 4 lines" });
  pull.commentOnLine("maintainer", "a.txt", 4, "Say four", pull.review("maintainer", "CHANGES_REQUESTED"));
  await announce(app, "pull_request_review", pull);
  await expect(detail.getByRole("listitem")).toHaveText([
    /maintainer\s*changes requested/,
    /test\s*failed/,
    /lint\s*passed/,
  ]);
  await expect(page.getByRole("region", { name: "Timeline" })).toContainText("Say four");
  await expect(page.getByRole("link", { name: "View on GitHub" })).toHaveAttribute("href", /acme\/shop\/pull\/1$/);
  await checkPage(page, "task-with-pull-request");

  await page.goto(`/workspaces/${workspace.id}`);
  await connected(page);
  const card = page.getByRole("article");
  await expect(card.getByRole("img", { name: "Checks failed" })).toBeVisible();
  await checkPage(page, "board-with-pull-request");
  pull.merge();
  await announce(app, "pull_request", pull);
  await expect(page.getByRole("region", { name: "Done" }).getByRole("article")).toContainText("#1 Merged");
});
