import { dropIn, listed, patched, prebuilt } from "../../tests/adapters/support.mjs";
import { checkPage, connected, expect, openSection, test } from "./support/index.js";

async function choose(page, buffer) {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Add an adapter" }).click();
  await (await chooser).setFiles({ name: "chosen.wasm", mimeType: "application/wasm", buffer });
}

async function remove(page, name) {
  await page.getByRole("button", { name: `Remove ${name}` }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Remove" }).click();
  // An open dialog hides the list from this query.
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(page.getByRole("listitem", { name, exact: true })).toHaveCount(0);
}

test("an adapter is shown before it is trusted, and a broken file is listed with the reason", async ({ page, app }) => {
  await page.goto("/settings");
  await openSection(page, "Adapters");
  await expect(page.getByRole("listitem", { name: "Claude Code" })).toContainText(/Runs claude.*Bundled/);
  await expect(page.getByRole("button", { name: /^Remove/ })).toHaveCount(0);

  await choose(page, prebuilt("qwen"));
  await expect(page.getByRole("dialog", { name: "Add Qwen Code?" })).toContainText(/Programqwen.*~\/\.qwen/);
  expect(await listed(app, "qwen")).toEqual([]);
  await checkPage(page, "add-adapter");
  await page.getByRole("button", { name: "Trust and add" }).click();
  await expect(page.getByRole("listitem", { name: "Qwen Code" })).toContainText(/Runs qwen.*Added/);

  await connected(page);
  dropIn(app, "half", prebuilt("probe").subarray(0, 20_000));
  await expect(page.getByRole("listitem", { name: "half" })).toContainText(/Not loaded.*incomplete or damaged/);
  await checkPage(page, "adapters");

  await remove(page, "half");
  await remove(page, "Qwen Code");
  expect(await listed(app, "qwen")).toEqual([]);
});

test("a wrong file is refused, and an override is marked @desk", async ({ page, expectedErrors }) => {
  expectedErrors.push(/status of 400/);
  await page.goto("/settings/adapters");
  await choose(page, Buffer.from("# Notes"));
  await expect(page.getByRole("alert")).toContainText("not WebAssembly");

  await choose(page, patched(prebuilt("probe"), "probe", "shell"));
  await expect(page.getByRole("dialog")).toContainText("It overrides the bundled adapter “shell”.");
  await page.getByRole("button", { name: "Trust and add" }).click();
  await expect(page.getByRole("listitem", { name: "Probe of limits" })).toContainText("Overrides bundled");
  await expect(page.getByRole("alert")).toHaveCount(0);

  await remove(page, "Probe of limits");
  await expect(page.getByRole("listitem").filter({ hasText: "Runs sh" })).toContainText("Bundled");
});
