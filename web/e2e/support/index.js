import { resolve } from "node:path";
import { test as base, expect } from "@playwright/test";
import axe from "axe-core";
import { Machine, startApp } from "../../../tests/support/index.mjs";

export * from "../../../tests/support/index.mjs";
export { expect };

export const test = base.extend({
  /** Options for `startApp`. */
  serverOptions: [{}, { option: true }],

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  machine: async ({}, use) => {
    const machine = new Machine(null);
    const { MALAMAR_WEB_OVERRIDE } = process.env;
    if (MALAMAR_WEB_OVERRIDE) machine.env.MALAMAR_WEB_OVERRIDE = resolve(MALAMAR_WEB_OVERRIDE);
    await use(machine);
    await machine.dispose();
  },

  /** The real binary, with the scripted CLI as `claude`. */
  app: async ({ machine, serverOptions }, use) => use(await startApp(null, { machine, ...serverOptions })),

  baseURL: ({ app }, use) => use(app.server.url),

  /** Patterns of the console errors that a test causes on purpose, such as /status of 409/. Any other fails it. */
  expectedErrors: async ({ context }, use) => {
    const expected = [];
    const errors = [];
    context.on(
      "console",
      (message) => message.type() === "error" && errors.push(`${message.text()} ${message.location().url}`),
    );
    context.on("weberror", (error) => errors.push(error.error().stack));
    await use(expected);
    expect(errors.filter((error) => !expected.some((pattern) => pattern.test(error)))).toEqual([]);
  },

  page: ({ page, expectedErrors: _ }, use) => use(page),
});

/** Fails if the page scrolls sideways, or has a serious accessibility fault in either theme. */
export async function checkPage(page, name) {
  await expect(page.getByRole("status", { name: "Loading" })).toHaveCount(0);
  expect.soft(await page.evaluate(findSidewaysScrolling), `${name} scrolls sideways`).toEqual([]);
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    if (process.env.SCREENSHOTS) {
      const path = `${process.env.SCREENSHOTS}/${name}-${test.info().project.name}-${colorScheme}.png`;
      await page.screenshot({ path, animations: "disabled" });
    }
    // Only colours differ between the themes.
    const rules = colorScheme === "dark" ? { runOnly: ["color-contrast", "link-in-text-block"] } : {};
    expect.soft(await page.evaluate(findSeriousFaults, rules), `${name} in the ${colorScheme} theme`).toEqual([]);
  }
}

/** Code, tables and rows of tabs may scroll by themselves. */
function findSidewaysScrolling() {
  const canScroll = (element) =>
    element === document.documentElement || element.matches("main") || getComputedStyle(element).overflowX === "auto";
  return [...document.querySelectorAll("*:not(pre, nav, textarea, .table-frame)")]
    .filter((element) => element.scrollWidth > element.clientWidth + 1 && canScroll(element))
    .map((element) => element.outerHTML.slice(0, 200));
}

async function findSeriousFaults(rules) {
  const { violations } = await window.axe.run({ ...rules, resultTypes: ["violations"], preload: false });
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 200)} ${node.failureSummary}`));
}

/** Opens a tab of the workspace, task or settings that is shown. */
export function openSection(page, name) {
  return page.getByRole("navigation", { name: "Sections" }).getByRole("link", { name }).click();
}

/** Picks an item from the menu that a button opens. */
export async function pick(button, item) {
  await button.click();
  await button.page().getByRole("menuitem", { name: item }).click();
}

/** Resolves once the page hears events. */
export function connected(page) {
  return expect(page.locator("[data-connection=open]")).toBeAttached();
}
