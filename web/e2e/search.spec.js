import { checkPage, expect, test } from "./support/index.js";

test("the palette finds a task by what was said in it @desk", async ({ app, page }) => {
  const workspace = await app.workspace();
  const task = await app.runTask(workspace, "Fix the login");
  await app.comment(task, "The café's <b>cookie</b> expires too soon");
  await app.runTask(workspace, "Bake cookies");
  await page.goto("/");
  await expect(page.getByRole("main").getByText("Workshop").first()).toBeVisible();

  await page.keyboard.press("ControlOrMeta+k");
  const search = page.getByPlaceholder("Search or run a command");
  await search.fill("cookie");
  await expect(page.getByRole("option")).toHaveText([/Bake cookies/, /Fix the login.*café's <b>cookie<\/b> expires/]);
  await checkPage(page, "search");
  await search.fill("CAFE expir");
  await expect(page.getByRole("option")).toHaveText([/Fix the login/]);
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(`/tasks/${task.id}`);
});
