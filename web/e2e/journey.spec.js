import { readFileSync } from "node:fs";
import { callTool, spend } from "./support/agent.js";
import { checkPage, comment, expect, hold, openSection, pick, review, StandIn, test } from "./support/index.js";

test("from a new workspace to a finished task", async ({ app, page }) => {
  app.cli.onRun = hold;
  const dialog = page.getByRole("dialog");
  await page.goto("/");

  await test.step("create a workspace and its agents", async () => {
    await page.getByRole("button", { name: "New workspace" }).click();
    await dialog.getByLabel("Title").fill("Garden");
    await dialog.getByRole("radio", { name: "Empty No agents" }).check();
    await checkPage(page, "new-workspace");
    await dialog.getByRole("button", { name: "Create workspace" }).click();
    for (const name of ["Digger", "Planter"]) {
      await page.getByRole("button", { name: "Add agent" }).click();
      await dialog.getByLabel("Name").fill(name);
      await dialog.getByLabel("Instruction").fill(`You are the ${name}.`);
      await dialog.getByLabel("Adapter").selectOption({ label: "Claude Code (ready)" });
      await dialog.getByLabel("Model").fill("small");
      await dialog.getByRole("radio", { name: "Files only" }).check();
      if (name === "Digger") await checkPage(page, "new-agent");
      await dialog.getByRole("button", { name: "Add agent" }).click();
      await expect(dialog).toBeHidden();
    }
    await expect(page.getByRole("heading", { level: 3 })).toHaveText(["Digger", "Planter"]);
  });

  await test.step("file a task", async () => {
    await page.getByRole("button", { name: "New task" }).click();
    await dialog.getByLabel("Summary").fill("Plant roses");
    await dialog.getByLabel("Description").fill("Along the **south** wall.");
    await checkPage(page, "new-task");
    await dialog.getByRole("button", { name: "Create task" }).click();
    await page.getByRole("region", { name: "Messages" }).getByRole("link", { name: "Plant roses" }).click();
    await expect(page.getByRole("strong")).toHaveText("south");
  });

  const timeline = page.getByRole("region", { name: "Timeline" });
  const working = page.getByRole("region", { name: "Pipeline" }).locator("[aria-current=step]");
  const status = page.getByRole("button", { name: "Status:" });
  const say = async (text) => {
    await page.getByRole("textbox", { name: "Comment" }).fill(text);
    await page.getByRole("button", { name: "Comment", exact: true }).click();
    await expect(timeline.getByRole("article").filter({ hasText: text })).toBeVisible();
  };

  await test.step("watch it run", async () => {
    const run = await app.cli.waitForRun(1);
    expect(run.args.join(" ")).toMatch(/--model[ =]small/);
    await expect(working).toContainText("Digger");
    await run.say("Looking at the soil.");
    await callTool(run, "Bash", { command: "dig --deep" }, "Found clay");
    await expect(timeline).toContainText("Looking at the soil.");
    await expect(timeline.getByText("Found clay")).toBeHidden();
    await timeline.getByRole("button", { name: "dig --deep" }).click();
    await expect(timeline.getByText("Found clay")).toBeVisible();
    await run.finish(await spend(0.25, comment("The bed is dug."))(run));
    await expect(working).toContainText("Planter");
    await expect(timeline.getByRole("article")).toContainText("The bed is dug.");
    await expect(page.getByRole("row", { name: "Digger" })).toContainText(/25K\s*\$0\.25/);
  });

  await test.step("comment, prioritise and cancel", async () => {
    const run = await app.cli.waitForRun(2);
    await say("Make them yellow.");
    await page.getByRole("button", { name: "Priority" }).click();
    await expect(timeline).toContainText("prioritised the task");
    await page.getByRole("button", { name: "Cancel task" }).click();
    await expect(status).toHaveText("In Review");
    await expect(timeline).toContainText("Planter was stopped");
    await expect.poll(() => run.hasEnded).toBe(true);
  });

  await test.step("edit it, send it back and finish", async () => {
    await page.getByRole("button", { name: "Edit summary" }).click();
    await page.getByRole("textbox", { name: "Summary" }).fill("Plant yellow roses");
    await page.keyboard.press("Enter");
    await expect(page).toHaveTitle(/Plant yellow roses/);
    await page.getByRole("button", { name: "Edit description" }).click();
    await page.getByRole("textbox", { name: "Description" }).fill("Along the **east** wall.");
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.getByRole("strong")).toHaveText("east");
    await say("Carry on.");
    const run = await app.cli.waitForRun(3);
    for (const text of ["Plant yellow roses", "**east**", "Make them yellow."]) expect(run.input).toContain(text);
    await run.finish(review("All planted."));
    await page.getByRole("button", { name: "Mark done" }).click();
    await expect(status).toHaveText("Done");
    await page.reload();
    await expect(timeline).toContainText("All planted.");
  });

  await test.step("delete it", async () => {
    await pick(page.getByRole("button", { name: "Task actions" }), "Delete task");
    await dialog.getByRole("button", { name: "Delete task" }).click();
    await expect(page.getByText("New tasks wait here for their turn.")).toBeVisible();
    expect((await app.api.get("/tasks")).tasks).toEqual([]);
  });
});

test("a chat with attachments", async ({ app, page }) => {
  app.cli.onRun = hold;
  const workspace = await app.workspace({ Critic: hold });
  await app.chat(workspace, { title: "An older talk" });
  await page.goto(`/workspaces/${workspace.id}/chats`);
  await page.getByRole("button", { name: "New chat" }).click();
  await expect(page.getByRole("heading", { name: "Untitled chat" })).toBeVisible();
  const attachments = page.getByRole("list", { name: "Attachments" });
  const conversation = page.getByRole("log");
  const message = page.getByRole("textbox", { name: "Message" });
  const send = async (text) => {
    await message.fill(text);
    await page.getByRole("button", { name: "Send" }).click();
  };
  await expect(conversation).toContainText("Talk to Malamar");

  await test.step("attach by choosing, dropping and pasting", async () => {
    const chooser = page.waitForEvent("filechooser");
    await page.getByRole("button", { name: "Attach files" }).click();
    await (await chooser).setFiles({ name: "brief é.txt", mimeType: "text/plain", buffer: Buffer.from("Be kind") });
    await expect(attachments).toContainText("brief é.txt");
    for (const type of ["drop", "paste"]) {
      await message.evaluate((element, type) => {
        const data = new DataTransfer();
        data.items.add(new File(["text"], `${type}.txt`));
        const Event = type === "drop" ? DragEvent : ClipboardEvent;
        element.dispatchEvent(new Event(type, { dataTransfer: data, clipboardData: data, bubbles: true }));
      }, type);
      await expect(attachments).toContainText(`${type}.txt`);
    }
    await page.reload();
    await page.getByRole("button", { name: "Remove drop.txt" }).click();
    await expect(attachments.getByRole("listitem")).toHaveText(["brief é.txt", "paste.txt"]);
    await checkPage(page, "chat-draft");
  });

  await test.step("see the answer being made, and what it changed", async () => {
    await send("Add an agent from my brief");
    const run = await app.cli.waitForRun(1);
    expect(readFileSync(run.input.match(/stored at (.+?brief é\.txt)/)[1], "utf8")).toBe("Be kind");
    await expect(conversation).toContainText(/brief é\.txt.*paste\.txt/);
    await expect(attachments).toHaveCount(0);
    await run.say("Reading the brief.");
    await expect(conversation).toContainText("Reading the brief.");
    await checkPage(page, "chat-working");
    const actions = [
      { type: "rename_chat", title: "Kindness" },
      { type: "create_agent", name: "Friend", instruction: "Be kind", cli_type: "claude" },
    ];
    await run.finish({ message: "I added one.", actions });
    await expect(conversation.getByRole("list", { name: "Changes" })).toContainText(/Create agent\s*Friend/);
    await expect(page.getByRole("heading", { name: "Kindness" })).toBeVisible();
  });

  await test.step("switch agent and adapter, and stop an answer", async () => {
    await pick(page.getByRole("button", { name: "Agent:" }), "Critic");
    await expect(message).toHaveAttribute("placeholder", "Message Critic…");
    await pick(page.getByRole("button", { name: "Adapter:" }), "Claude Code");
    await expect(page.getByRole("button", { name: "Adapter: Claude Code" })).toBeVisible();
    await send("What do you think?");
    const run = await app.cli.waitForRun(2);
    expect(run.agent).toBe("Critic");
    await page.getByRole("button", { name: "Stop" }).click();
    await expect(page.getByRole("button", { name: "Send" })).toBeVisible();
    await expect.poll(() => run.hasEnded).toBe(true);
  });

  await test.step("delete it, and search the rest", async () => {
    await app.chat(workspace, { title: "Plans" });
    await pick(page.getByRole("button", { name: "Chat actions" }), "Delete chat");
    await page.getByRole("dialog").getByRole("button", { name: "Delete chat" }).click();
    const chats = page.getByRole("region", { name: "Chats" }).getByRole("link");
    await expect(chats).toHaveText([/Plans/, /An older talk/]);
    await page.getByLabel("Search chats").fill("OLDER");
    await expect(chats).toHaveText([/An older talk/]);
  });
});

test("changing settings", async ({ app, page, machine, expectedErrors }) => {
  expectedErrors.push(/status of 400/);
  const workspace = await app.workspace({}, { title: "Garden" });
  const save = async (form) => {
    await form.getByRole("button", { name: "Save" }).click();
    await expect(form.getByRole("status")).toHaveText("Saved");
  };

  await test.step("a workspace's", async () => {
    await page.goto(`/workspaces/${workspace.id}/settings`);
    const limits = page.getByRole("region", { name: "Limits" });
    await limits.getByLabel("Budget in dollars").fill("2.5");
    await limits.getByLabel("Retry delays").fill("1, 60");
    await save(limits);
    const files = page.getByRole("region", { name: "Files" });
    const folder = files.getByRole("textbox", { name: "Folder" });
    await files.getByRole("radio", { name: "One folder" }).check();
    await folder.fill(`${machine.home}/missing`);
    await files.getByRole("button", { name: "Save" }).click();
    await expect(files.getByRole("alert")).toHaveText("The specified path does not exist or is not a valid directory");
    await expect(folder).toHaveValue(`${machine.home}/missing`);
    await folder.fill(machine.home);
    await save(files);
    const saved = { budgetUsd: 2.5, retryDelaysSeconds: [1, 60], workingDirectory: machine.home };
    expect(await app.api.get(`/workspaces/${workspace.id}`)).toMatchObject(saved);
  });

  await test.step("a CLI's", async () => {
    await page.goto("/settings");
    const claude = page.getByRole("listitem", { name: "Claude Code" });
    await claude.getByText("Ready").click();
    await claude.getByRole("button", { name: "Add variable" }).click();
    await claude.getByLabel("Name of variable 1").fill("FLAVOUR");
    await claude.getByLabel("Value of variable 1").fill("mint");
    await save(claude);
    await expect(claude.getByLabel("Value of variable 1")).toHaveValue("********");
    app.cli.onCheck.prompt = (check) => check.exit(1, `No ${check.env.FLAVOUR} today`);
    await page.getByRole("button", { name: "Check again" }).click();
    await expect(claude).toContainText("Not working");
    await expect(claude).toContainText("No mint today");
  });

  await test.step("email, with a test", async () => {
    const mailgun = await StandIn.start(machine, () => ({ json: { id: "1" } }));
    await openSection(page, "Notifications");
    const email = page.getByRole("region", { name: "Email" });
    const fields = { "API key": "made-up", Domain: "mg.example.com", From: "a@example.com", To: "b@example.com" };
    for (const [label, value] of Object.entries({ ...fields, "Base URL": mailgun.url })) {
      await email.getByLabel(label, { exact: true }).fill(value);
    }
    await save(email);
    await email.getByRole("button", { name: "Send test email" }).click();
    await expect(email).toContainText("The test email was sent.");
    expect((await mailgun.waitForRequest()).path).toBe("/v3/mg.example.com/messages");
  });

  await test.step("the theme, which is remembered", async () => {
    await openSection(page, "Appearance");
    await page.getByRole("radio", { name: "Dark" }).check();
    await page.reload();
    await expect(page.locator("body")).toHaveCSS("background-color", "rgb(10, 11, 13)");
    await page.getByRole("radio", { name: "System" }).check();
    await checkPage(page, "appearance");
  });
});
