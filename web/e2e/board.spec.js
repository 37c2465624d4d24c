import { spend } from "./support/agent.js";
import { expect, fail, hold, inTurn, pick, review, test } from "./support/index.js";

test("cards say how their tasks stand, and are added, filtered, dragged and cleared @desk", async ({ app, page }) => {
  const script = inTurn(spend(1.5, review("Look")), fail(), hold);
  const workspace = await app.workspace({ Builder: script }, { retryDelaysSeconds: [3600] });
  const card = (summary) => page.getByRole("article").filter({ hasText: summary });
  const column = (status) => page.locator(`[data-column=${status}]`);
  const add = async (summary) => {
    await page.getByLabel("Quick add").fill(summary);
    await page.keyboard.press("Enter");
    await expect(page.getByLabel("Quick add")).toHaveValue("");
  };
  await page.goto(`/workspaces/${workspace.id}`);

  await add("Paint the door");
  await expect(column("in_review").getByRole("article")).toHaveText(/Paint the door\s*(now|\dm)\s*1\s*\$1\.50/);
  await add("Mend the roof");
  await expect(card("Mend the roof")).toContainText("A run failed. Retrying at");
  await add("Lay the floor");
  await expect(card("Lay the floor")).toContainText("Builder is working");
  await pick(card("Lay the floor").getByRole("button", { name: "Task actions" }), "Prioritise");
  await expect(card("Lay the floor")).toContainText("Priority");

  await page.getByLabel("Filter").fill("DOOR");
  await expect(page.getByRole("article")).toHaveText([/Paint the door/]);
  await card("Paint the door").dragTo(column("done"));
  await expect(column("done")).toContainText("Paint the door");
  await page.getByLabel("Filter").clear();

  await page.getByRole("button", { name: "Delete all done tasks" }).click();
  await page.getByRole("button", { name: "Delete 1 task" }).click();
  await expect(page.getByRole("article")).toHaveCount(2);
  await expect(card("Paint the door")).toBeHidden();
});

test("shortcuts and the palette do without a pointer @desk", async ({ app, page }) => {
  const workspace = await app.workspace({}, { title: "Garden" });
  const { keyboard } = page;
  await page.goto(`/workspaces/${workspace.id}`);
  await expect(page.getByLabel("Filter")).toBeVisible();

  await keyboard.press("?");
  await expect(page.getByRole("dialog")).toContainText("New task");
  await keyboard.press("Escape");
  await keyboard.press("c");
  await expect(page.getByLabel("Summary")).toBeFocused();
  await keyboard.type("Grow cabbages");
  await keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toBeHidden();
  await keyboard.type("ga");
  await expect(page).toHaveURL(/\/agents$/);

  await keyboard.press("Control+k");
  await keyboard.type("cabbages");
  await expect(page.getByRole("option", { selected: true })).toContainText("Grow cabbages");
  await keyboard.press("Enter");
  await expect(page.getByRole("button", { name: "Status: In Review" })).toBeVisible();
  await keyboard.press("Control+k");
  await keyboard.type("mark done");
  await keyboard.press("Enter");
  await expect(page.getByRole("button", { name: "Status: Done" })).toBeVisible();
});
