import { does, remote, repository, worktreeMode } from "../../tests/repositories/support.mjs";
import { checkPage, expect, hold, openSection, review, shellQuote, test } from "./support/index.js";

const BEFORE = `import { charge } from "../payments/stripe";
import type { Cart, Order } from "./types";

/**
 * Makes an order from a cart, and charges the customer's card.
 * Everything happens in one transaction.
 */
export async function createOrder(cart: Cart): Promise<Order> {
  return db.transaction(async (tx) => {
    const total = cart.items.reduce((sum, item) => sum + item.price, 0);
    const payment = await charge(cart.customerId, total);
    const order = await tx.orders.insert({ cart, payment });
    return order;
  });
}
`;
const AFTER = BEFORE.replace("(cart: Cart)", "(cart: Cart, key: string)")
  .replace("(tx) => {\n", "(tx) => {\n    const earlier = await tx.keys.find(key);\n")
  .replace("find(key);\n", "find(key);\n    if (earlier) return tx.orders.get(earlier.orderId);\n\n")
  .replace("total);", "total, { idempotencyKey: key });")
  .replace("    return order;", "    await tx.keys.insert({ key, orderId: order.id, hours: 24 });\n    return order;");
const MIGRATION = `CREATE TABLE idempotency_keys (
  key TEXT PRIMARY KEY,
  order_id BIGINT NOT NULL REFERENCES orders (id),
  expires_at TIMESTAMPTZ NOT NULL
);
`;

const write = (path, text) => `mkdir -p "$(dirname '${path}')"; printf %s ${shellQuote(text)} >'${path}'`;

test("a diff is read, a line is commented on, and the branch is merged", async ({ app, page, machine, isMobile }) => {
  const source = repository(machine, `${write("src/checkout/order.ts", BEFORE)}; seq 50 >old.txt`);
  const change = `${write("src/checkout/order.ts", AFTER)}; ${write("db/014 clés.sql", MIGRATION)}
    printf '\\0\\1' >logo.png; mv old.txt new.txt; rm a.txt`;
  let script = does(change, review("A repeated key returns the first order."));
  const workspace = await app.workspace({ Implementer: (run) => script(run) }, worktreeMode(source, { title: "Shop" }));
  const task = await app.runTask(workspace, "Stop double charges at checkout");
  script = hold;
  await page.goto(`/tasks/${task.id}`);
  await expect(page.getByRole("region", { name: "Branch" })).toContainText("1 commit ahead of trunk");
  await expect(page.getByRole("region", { name: "Sandbox" })).toContainText(/Local\s*active/);
  await checkPage(page, "task-with-branch");

  await openSection(page, "Changes");
  const diff = page.getByRole("region", { name: "Diff" });
  for (const text of ["db/014 clés.sql", "A binary file.", "old.txt → new.txt"]) await expect(diff).toContainText(text);
  await expect(diff.locator(".hljs-keyword").first()).toHaveText("CREATE TABLE");
  await diff.getByRole("button", { name: "db/014" }).click();
  await expect(diff).not.toContainText("CREATE TABLE");
  await expect(diff.locator(".hljs-comment").first()).toContainText("the customer's card");

  if (isMobile) await diff.getByRole("button", { name: "All files" }).first().click();
  await page.getByRole("region", { name: "Files" }).getByRole("button", { name: "order.ts" }).click();
  await diff.getByRole("button", { name: "Comment on line 16", exact: true }).click();
  await expect(page.getByLabel("Comment on the line")).toBeFocused();
  await page.keyboard.type("Keep keys for 48 hours.");
  await checkPage(page, "changes-commenting");
  await diff.getByRole("button", { name: "Comment", exact: true }).click();
  await expect(diff.getByRole("article")).toContainText("Keep keys for 48 hours.");
  const run = await app.cli.waitForRun(2);
  const heard = JSON.parse(run.input.split("\n").find((line) => line.includes("48 hours"))).content;
  expect(heard).toContain("`src/checkout/order.ts`, line 16");
  expect(heard).toContain("await tx.keys.insert({ key, orderId: order.id, hours: 24 });");

  if (!isMobile) {
    await diff.getByRole("button", { name: "db/014" }).click();
    await page.getByRole("button", { name: "Side by side" }).click();
    const [old, next] = ["createOrder(cart: Cart)", "createOrder(cart: Cart, key"].map((text) => diff.getByText(text));
    await expect.poll(async () => (await old.boundingBox()).y - (await next.boundingBox()).y).toBe(0);
    await checkPage(page, "changes-side-by-side");
  }

  await run.finish(await does("sed -i s/24/48/ src/checkout/order.ts")(run));
  await expect(diff).toContainText("hours: 48");
  await expect(diff.getByRole("article")).toContainText("Line 16 of another version");
  await page.getByLabel("Changes to show").selectOption({ index: 2 });
  await expect(page.getByText("1 file", { exact: true })).toBeVisible();
  await expect(diff).toContainText("hours: 24");

  await page.getByRole("button", { name: "Merge" }).click();
  await page.getByLabel("Commit message").fill("Charge a card once");
  await checkPage(page, "merge");
  await page.getByRole("dialog").getByRole("button", { name: "Merge" }).click();
  await expect(page.getByText(/Merged into trunk as/)).toBeVisible();
  expect(source.sh("git log --format=%s")).toBe("Charge a card once\nFirst");
  expect(source.sh("cat src/checkout/order.ts")).toContain("hours: 48");
  expect((await app.read(task)).status).toBe("done");
});

test("a branch is rebased, pushed, and handed back with its conflict @desk", async ({
  app,
  page,
  machine,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 409/);
  const source = repository(machine);
  const origin = remote(machine, source);
  let script = does("sed -i s/two/agent/ a.txt");
  const task = await app.runTask(await app.workspace({ Writer: (run) => script(run) }, worktreeMode(source)));
  await page.goto(`/tasks/${task.id}`);
  const standing = page.getByText("ahead of trunk");
  await expect(standing).toHaveText("1 commit ahead of trunk");
  source.commit("touch b.txt");
  await openSection(page, "Changes");
  await expect(standing).toHaveText("1 commit ahead of trunk, 1 behind");
  await page.getByRole("button", { name: "Rebase" }).click();
  await expect(standing).toHaveText("1 commit ahead of trunk");
  await page.getByRole("button", { name: "Push" }).click();
  await expect(page.getByText("Pushed")).toBeVisible();
  expect(origin.sh(`git show '${task.branch}:a.txt'`)).toContain("agent");

  source.commit("sed -i s/two/user/ a.txt");
  script = does("printf 'one\\nboth\\nthree\\n' >a.txt");
  const dialog = page.getByRole("dialog");
  await page.getByRole("button", { name: "Merge" }).click();
  await dialog.getByRole("button", { name: "Merge" }).click();
  await expect(dialog).toContainText("This branch conflicts with trunk in a.txt.");
  await checkPage(page, "conflict");
  await dialog.getByRole("button", { name: "Ask the agents to resolve" }).click();
  expect((await app.cli.waitForRun(2)).input).toMatch(/conflict[^\n]*a\.txt/i);
  const diff = page.getByRole("region", { name: "Diff" });
  await expect(diff).toContainText("both");

  await app.waitForStatus(task, "in_review");
  script = does("echo oops >mistake.txt");
  await app.comment(task, "One more thing");
  await expect(diff).toContainText("oops");
  await app.waitForStatus(task, "in_review");
  await page.getByLabel("Changes to show").selectOption({ index: 3 });
  await page.getByRole("button", { name: "Undo this run" }).click();
  await dialog.getByRole("button", { name: "Undo run" }).click();
  await expect(diff).toContainText("both");
  await expect(diff).not.toContainText("oops");

  await page.getByRole("button", { name: "Merge" }).click();
  await dialog.getByRole("radio", { name: "Merge commit" }).check();
  await dialog.getByRole("button", { name: "Merge" }).click();
  await expect(page.getByRole("button", { name: "Reopen" })).toBeVisible();
  expect(source.sh("git rev-list --merges --count HEAD^!; ls; cat a.txt")).toBe("1\na.txt\nb.txt\none\nboth\nthree");
});

test("a large diff is shown by the screenful @desk", async ({ app, page, machine }) => {
  const files = `for n in $(seq 100 399); do seq -f "file $n line %.0f" 100 >$n.txt; done
    seq -f 'large %.0f' 60000 >large.txt; seq 1000000 >too-large.txt`;
  const task = await app.runTask(await app.workspace({ Writer: does(files) }, worktreeMode(repository(machine))));
  await page.goto(`/tasks/${task.id}/changes`);
  const diff = page.getByRole("region", { name: "Diff" });
  const list = page.getByRole("region", { name: "Files" });
  await list.getByRole("button", { name: "120.txt" }).click();
  await expect(diff.getByText("file 120 line 1", { exact: true })).toBeInViewport();

  await list.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await list.getByRole("button", { name: "too-large.txt" }).click();
  await diff.getByRole("button", { name: "Show 1,000,000 changed lines" }).click();
  await expect(diff).toContainText("This change is too large to show.");
  await diff.getByRole("button", { name: "Show 60,000 changed lines" }).click();
  await expect(diff.getByText("large 1", { exact: true })).toBeVisible();
  expect(await page.evaluate(() => document.querySelectorAll("*").length)).toBeLessThan(2500);
});

test("a repository is picked, and its tasks wait for each other and have chats", async ({ app, page, machine }) => {
  const source = repository(machine);
  machine.folder("home/code");
  source.sh(`git clone -q . ~/code/shop; mkdir ~/code/notes ~/code/.cache`);
  app.cli.onRun = hold;
  const dialog = page.getByRole("dialog").last();

  await test.step("pick the folder", async () => {
    await page.goto("/");
    await page.getByRole("button", { name: "New workspace" }).click();
    await dialog.getByLabel("Title").fill("Shop");
    await dialog.getByRole("radio", { name: "Git branches" }).check();
    await dialog.getByRole("button", { name: "Browse" }).click();
    const folders = dialog.getByRole("region", { name: "Folders" }).getByRole("button");
    await folders.getByText("code").click();
    await expect(folders).toHaveText(["notes", /shop\s*git/]);
    await dialog.getByRole("switch", { name: "Hidden folders" }).click();
    await expect(folders).toHaveCount(3);
    await checkPage(page, "folder-picker");
    await folders.getByText("shop").click();
    await expect(dialog).toContainText("code/shop");
    await dialog.getByRole("button", { name: "Choose this folder" }).click();
    await expect(dialog.getByRole("textbox", { name: "Repository" })).toHaveValue(`${machine.home}/code/shop`);
    await dialog.getByRole("button", { name: "Create workspace" }).click();
  });

  await test.step("set up its branches", async () => {
    await openSection(page, "Settings");
    const form = page.getByRole("region", { name: "Branches" });
    await form.getByLabel("Tasks at once").fill("3");
    await form.getByLabel("Set-up command").fill("echo ready >ready.txt");
    await form.getByRole("button", { name: "Save" }).click();
    await expect(form.getByRole("status")).toHaveText("Saved");
    const sandbox = page.getByRole("region", { name: "Sandbox" });
    const provider = async () => (await app.api.get("/workspaces")).workspaces[0].sandbox;
    for (const name of ["Bubblewrap", "Local"]) {
      await sandbox.getByRole("radio", { name }).check();
      await sandbox.getByRole("button", { name: "Save" }).click();
      await expect(sandbox.getByRole("status")).toHaveText("Saved");
      expect(await provider()).toBe(name.toLowerCase());
    }
    await checkPage(page, "branch-settings");
  });

  const [workspace] = (await app.api.get("/workspaces")).workspaces;
  const first = await app.task(workspace, "Lay the floor");
  const run = await app.cli.waitForRun(1);
  expect(await run.shell("reply=$(<ready.txt)")).toBe("ready");

  await test.step("wait for another task", async () => {
    await page.getByRole("button", { name: "New task" }).click();
    await dialog.getByLabel("Summary").fill("Move the furniture in");
    await dialog.getByRole("button", { name: "Wait for a task" }).click();
    await dialog.getByRole("button", { name: "Lay the floor" }).click();
    await dialog.getByRole("button", { name: "Create task" }).click();
    await page.getByRole("region", { name: "Messages" }).getByRole("link", { name: "Move the furniture" }).click();
    await expect(page.getByText("Waiting for other tasks")).toBeVisible();
    await expect(page.getByRole("region", { name: "Depends on" }).getByRole("link")).toHaveText("Lay the floor");
    await checkPage(page, "task-waiting");
    await page.getByRole("button", { name: "Stop waiting for Lay the floor" }).click();
    expect((await app.cli.waitForRun(2)).summary).toBe("Move the furniture in");
  });

  await test.step("chat inside a task", async () => {
    await run.finish(review("It is oak."));
    await page.goto(`/tasks/${first.id}/chats`);
    await page.getByRole("button", { name: "Start a chat" }).click();
    await page.getByRole("textbox", { name: "Message" }).fill("Which wood?");
    await page.getByRole("button", { name: "Send" }).click();
    const chat = await app.cli.waitForRun(3);
    expect(chat.cwd).toBe(run.cwd);
    await chat.finish({ message: "Oak, as the agent said." });
    await expect(page.getByRole("log")).toContainText("Oak, as the agent said.");
    await checkPage(page, "task-chat");
  });
});
