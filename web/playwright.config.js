import { defineConfig } from "@playwright/test";
import { findProgram, PATIENCE } from "../tests/support/index.mjs";

const executablePath =
  process.env.CHROMIUM ??
  ["chromium", "chromium-browser", "google-chrome"].map((name) => findProgram(name)).find(Boolean);

export default defineConfig({
  testDir: "e2e",
  globalSetup: "./e2e/support/setup.js",
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  reporter: "list",
  timeout: 5 * PATIENCE,
  expect: { timeout: PATIENCE },
  use: {
    actionTimeout: PATIENCE,
    screenshot: "only-on-failure",
    locale: "en-US",
    launchOptions: {
      executablePath,
      // No name resolves but malamar.test, which gives the server an address that is not a secure context.
      args: [
        "--no-proxy-server",
        "--host-resolver-rules=MAP malamar.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    },
  },
  projects: [
    { name: "desk", use: { viewport: { width: 1440, height: 900 } } },
    {
      name: "phone",
      grepInvert: /@desk/,
      use: { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true },
    },
  ],
});
