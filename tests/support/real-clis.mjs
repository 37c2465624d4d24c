import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { App } from "./app.mjs";
import { installClis } from "./install-clis.mjs";
import { assertIsolated } from "./isolation.mjs";
import { Machine } from "./machine.mjs";
import { ScriptedModel } from "./scripted-model.mjs";
import { startServer } from "./server.mjs";
import { PATIENCE } from "./wait.mjs";

export const REAL_CLIS = ["claude", "codex", "gemini", "opencode"];

/** For waits on real CLIs, some of which take many seconds to start. */
export const REAL_PATIENCE = 4 * PATIENCE;

const QUIET = { privacy: { usageStatisticsEnabled: false }, general: { enableAutoUpdate: false } };

/** Points each CLI at the scripted model with a made-up key, and returns the variables that it needs. */
const SET_UP = {
  claude: (_machine, url) => ({
    ANTHROPIC_BASE_URL: url,
    ANTHROPIC_API_KEY: "made-up",
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1",
  }),
  codex(machine, url) {
    const quiet = "check_for_update_on_startup = false\nanalytics.enabled = false\nfeatures.plugins = false\n";
    machine.file("home/.codex/config.toml", `openai_base_url = "${url}/v1"\n${quiet}`);
    return { CODEX_API_KEY: "made-up" };
  },
  gemini(machine, url) {
    const security = { auth: { selectedType: "gemini-api-key" } };
    machine.file("home/.gemini/settings.json", JSON.stringify({ ...QUIET, security }));
    return { GOOGLE_GEMINI_BASE_URL: url, GEMINI_API_KEY: "made-up" };
  },
  opencode(_machine, url) {
    const options = { baseURL: `${url}/v1`, apiKey: "made-up" };
    const provider = { scripted: { npm: "@ai-sdk/openai-compatible", options, models: { model: {} } } };
    return {
      OPENCODE_CONFIG_CONTENT: JSON.stringify({ enabled_providers: ["scripted"], provider, model: "scripted/model" }),
      OPENCODE_DISABLE_MODELS_FETCH: "1",
      OPENCODE_DISABLE_AUTOUPDATE: "1",
      npm_config_offline: "true",
    };
  },
  qwen(machine, url) {
    machine.file("home/.qwen/settings.json", JSON.stringify(QUIET));
    return { OPENAI_BASE_URL: `${url}/v1`, OPENAI_API_KEY: "made-up", OPENAI_MODEL: "scripted" };
  },
};

/**
 * Starts a server with real CLIs on its PATH, and the scripted model (`app.model`) behind them.
 * The test file must begin with `await isolate(installClis)`. The other options are those of `startServer`.
 */
export async function startRealApp(t, { clis = REAL_CLIS, machine = new Machine(t), ...options } = {}) {
  assertIsolated();
  const model = await ScriptedModel.start(machine);
  const shell = join(machine.binDir, "bash");
  Object.assign(machine.env, { SHELL: shell, HTTPS_PROXY: model.url, NO_PROXY: "127.0.0.1,localhost" });
  for (const name of clis) {
    symlinkSync(join(installClis(), name), join(machine.binDir, name));
    Object.assign(machine.env, SET_UP[name](machine, model.url));
  }
  return Object.assign(new App(await startServer(t, { machine, ...options })), { model });
}
