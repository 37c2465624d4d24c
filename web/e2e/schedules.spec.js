import { checkPage, expect, openSection, pick, review, test } from "./support/index.js";

test.use({ timezoneId: "Europe/Paris" });

test("a schedule is added, run, paused, edited and deleted", async ({ app, page, expectedErrors }) => {
  expectedErrors.push(/status of 400/);
  const workspace = await app.workspace({ Updater: review("All up to date") });
  const saved = async () => (await app.api.get(`/workspaces/${workspace.id}/schedules`)).schedules;
  await page.goto(`/workspaces/${workspace.id}`);
  await openSection(page, "Schedules");
  await expect(page.getByText("No schedules yet")).toBeVisible();

  await page.getByRole("button", { name: "Add schedule" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Summary").fill("Update <b>{date}</b>");
  await dialog.getByLabel("Cron pattern").fill("often");
  await dialog.getByRole("button", { name: "Add schedule" }).click();
  await expect(dialog.getByRole("alert")).toContainText("cron must be five fields");
  await dialog.getByLabel("Repeat").selectOption("Every Monday");
  await expect(dialog.getByText("Next, in your time")).toContainText("9:00 AM");
  await checkPage(page, "schedule-dialog");
  await dialog.getByRole("button", { name: "Add schedule" }).click();

  const row = page.getByRole("list", { name: "Schedules" }).getByRole("listitem");
  const actions = row.getByRole("button", { name: "Actions for" });
  await expect(row).toContainText(/09:00.*Monday \(Europe\/Paris\)/);
  expect(await saved()).toMatchObject([{ cron: "0 9 * * 1", timeZone: "Europe/Paris" }]);

  await pick(actions, "Run now");
  await expect(page.getByRole("main").getByText("All up to date")).toBeVisible();
  await expect(page.getByRole("heading", { name: /Update <b>\d{4}-\d\d-\d\d<\/b>/ }).first()).toBeVisible();
  await page.goBack();
  await expect(row.getByRole("link", { name: "Last task" })).toBeVisible();
  await checkPage(page, "schedules");

  await pick(actions, "Pause");
  await expect(row).toContainText("Paused");
  await pick(actions, "Edit");
  await dialog.getByLabel("Time zone").selectOption("Asia/Tokyo");
  await dialog.getByRole("button", { name: "Save" }).click();
  await expect(row).toContainText("Asia/Tokyo");
  expect(await saved()).toMatchObject([{ isEnabled: false, nextAt: null }]);

  await pick(actions, "Delete schedule");
  await page.getByRole("button", { name: "Delete schedule" }).click();
  await expect(page.getByText("No schedules yet")).toBeVisible();
});
