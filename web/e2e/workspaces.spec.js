import { checkPage, expect, openSection, skip, test } from "./support/index.js";

test("a workspace is made from a template, exported, deleted by name and imported @desk", async ({ app, page }) => {
  await app.workspace({}, { title: "Another" });
  const dialog = page.getByRole("dialog");
  const agents = page.getByRole("heading", { level: 3 });
  await page.goto("/");
  await page.getByRole("button", { name: "New workspace" }).click();
  await dialog.getByLabel("Title").fill("Blog");
  await dialog.getByRole("radio", { name: "Writing" }).check();
  await dialog.getByRole("button", { name: "Create workspace" }).click();

  await openSection(page, "Settings");
  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Export" }).click();
  const file = await (await download).path();

  await page.getByRole("button", { name: "Delete workspace" }).click();
  await dialog.getByRole("textbox").fill("blog");
  await page.keyboard.press("Enter");
  await expect(dialog.getByRole("button", { name: "Delete workspace" })).toBeDisabled();
  await checkPage(page, "delete-workspace");
  await dialog.getByRole("textbox").fill("Blog");
  await page.keyboard.press("Enter");
  const listed = page.getByRole("region", { name: "All workspaces" }).getByRole("link");
  await expect(listed).toHaveText([/Another/]);

  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Import" }).click();
  await (await chooser).setFiles(file);
  await openSection(page, "Agents");
  await expect(agents).toHaveText(["Outliner", "Writer", "Editor"]);

  await page.goto("/");
  await page.getByLabel("Search workspaces").fill("blo");
  await expect(listed).toHaveText([/Blog/]);
});

test("agents are reordered by dragging and by keyboard, and edited @desk", async ({ app, page, expectedErrors }) => {
  const workspace = await app.workspace({ Ash: skip(), Birch: skip(), Cedar: skip() });
  const saved = async () => (await app.api.get(`/workspaces/${workspace.id}/agents`)).agents.map(({ name }) => name);
  const handle = (name) => page.getByRole("button", { name: `Reorder ${name}` });
  await page.goto(`/workspaces/${workspace.id}/agents`);

  await handle("Ash").hover();
  await page.mouse.down();
  const { x, y } = await handle("Cedar").boundingBox();
  await page.mouse.move(x + 10, y + 14, { steps: 5 });
  await expect(page.getByText("Ash is over place 3 of 3.")).toBeAttached();
  await page.mouse.up();
  await expect.poll(saved).toEqual(["Birch", "Cedar", "Ash"]);

  await page.reload();
  await handle("Cedar").press("Space");
  await expect(page.getByText("Cedar is over place 2 of 3.")).toBeAttached();
  // The keys are listened for a moment after the announcement, and another press at the top moves nothing.
  await expect(async () => {
    await page.keyboard.press("ArrowUp");
    await expect(page.getByText("Cedar is over place 1 of 3.")).toBeAttached({ timeout: 500 });
  }).toPass();
  await page.keyboard.press("Space");
  await expect.poll(saved).toEqual(["Cedar", "Birch", "Ash"]);

  expectedErrors.push(/status of 409/);
  const dialog = page.getByRole("dialog");
  await page.getByRole("button", { name: "Ash", exact: true }).click();
  await dialog.getByLabel("Name").fill("Birch");
  await dialog.getByLabel("Instruction").fill("A long instruction");
  await dialog.getByRole("button", { name: "Save" }).click();
  await expect(dialog.getByRole("alert")).toHaveText("Agent name 'Birch' already exists");
  await expect(dialog.getByLabel("Instruction")).toHaveValue("A long instruction");
  await dialog.getByLabel("Name").fill("Aspen");
  await page.keyboard.press("Control+Enter");
  await expect(page.getByRole("heading", { level: 3 })).toHaveText(["Cedar", "Birch", "Aspen"]);
});
