// Every page, full and empty. With SCREENSHOTS set, this is the tour to look through after a change of design.
import { checkPage, expect, openSection, test } from "./support/index.js";
import { setScene } from "./support/scene.js";

test("every page of a busy server fits and is accessible", async ({ app, page, isMobile }) => {
  const { workspace, task, reviewed, failed, chat } = await setScene(app);
  const main = page.getByRole("main");
  const look = async (name, text) => {
    await expect(main.getByText(text).filter({ visible: true }).first()).toBeVisible();
    await checkPage(page, name);
  };

  await page.goto("/");
  await expect(page.getByRole("region", { name: "Needs you" })).toContainText("Stopped after repeated failures");
  await expect(page.getByRole("region", { name: "Running" })).toContainText("Reviewer is working");
  await expect(page).toHaveTitle(/^\(\d+\) Workspaces/);
  await look("home", "Data pipeline");

  if (isMobile) {
    await page.getByRole("button", { name: "Open navigation" }).click();
    await checkPage(page, "drawer");
  }
  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Storefront" }).click();
  await look("board", "Retry failed refunds");
  await openSection(page, "Agents");
  await look("agents", "Security");
  await openSection(page, "Usage");
  await look("usage", "Implementer");
  await page.getByRole("button", { name: "By adapter" }).click();
  await expect(page.getByRole("rowheader", { name: "codex" })).toBeVisible();
  await openSection(page, "Settings");
  await look("workspace-settings", "Days to keep done tasks");
  await page.goto(`/workspaces/${workspace.id}/chats/${chat.id}`);
  await look("chat", "Create agent");

  await page.goto(`/tasks/${failed.id}`);
  await look("task-failed", "The model service is overloaded.");
  await page.goto(`/tasks/${reviewed.id}`);
  await look("task-in-review", "Ready.");
  await page.goto(`/tasks/${task.id}`);
  await look("task", "npm test -- checkout");
  await openSection(page, "Runs");
  await page.getByRole("button", { name: "Edit test/checkout.test.ts", exact: true }).click();
  await look("runs", "await pay(cart); await pay(cart);");

  await page.goto("/settings");
  await page.getByRole("listitem", { name: "Codex" }).getByText("Not installed").click();
  await look("clis", "Environment variables");
  await openSection(page, "Notifications");
  await look("notifications", "Webhook URL");
  await openSection(page, "Audit log");
  await look("busy-audit", "task.created");
  await openSection(page, "Inspector");
  await look("busy-inspector", "Cache the category tree");
  await page.goto("/notifications");
  await look("busy-inbox", "Make search forgive typos");
  await page.keyboard.press("Control+k");
  await expect(page.getByRole("option", { name: "Storefront" }).first()).toBeVisible();
  await checkPage(page, "palette");
});

test("a first run without a CLI says what to do, and empty lists explain themselves", async ({ app, page }) => {
  await app.api.put("/settings", { clis: { claude: null } });
  await page.goto("/");
  const advice = page.getByRole("region", { name: "Set up a coding CLI to begin" });
  await expect(advice).toContainText("npm install -g @anthropic-ai/claude-code");
  await expect(page.getByText("No workspaces yet")).toBeVisible();
  await checkPage(page, "first-run");

  const workspace = await app.api.post("/workspaces", { title: "Blank" });
  await page.goto(`/workspaces/${workspace.id}`);
  await expect(page.getByText("New tasks wait here for their turn.")).toBeVisible();
  await checkPage(page, "empty-board");
  const empties = { Chat: "No chats yet", Agents: "No agents yet", Usage: "Nothing has run in this period" };
  for (const [section, text] of Object.entries(empties)) {
    await openSection(page, section);
    await expect(page.getByRole("heading", { name: text })).toBeVisible();
  }
  await page.goto("/nowhere");
  await expect(page.getByText("There is no page at this address")).toBeVisible();
});
