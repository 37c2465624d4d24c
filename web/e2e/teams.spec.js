import { CLIENT, startGithubOauth } from "../../tests/teams/github-oauth.mjs";
import { addPerson, PASSWORD } from "../../tests/teams/support.mjs";
import { checkPage, connected, expect, hold, openSection, pick, review, test } from "./support/index.js";

async function signIn(page, name, password = PASSWORD) {
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in" }).click();
}

/** On a phone it is a drawer. */
async function sidebar(page) {
  await expect(page.getByRole("heading", { level: 1 })).not.toHaveText(/Sign in/);
  const opener = page.getByRole("button", { name: "Open navigation" });
  if (await opener.isVisible()) await opener.click();
  return page.getByRole("navigation", { name: "Main" });
}

test("two people share a task, and keep their own drafts and marks @desk", async ({
  app,
  page,
  browser,
  expectedErrors,
}) => {
  expectedErrors.push(/ERR_CONNECTION|ERR_INCOMPLETE|ERR_EMPTY/);
  const ada = await addPerson(app, "Ada");
  const ben = await addPerson(ada, "Ben");
  const workspace = await ada.workspace({ Writer: hold });
  const task = await ada.task(workspace, "Paint the shed");
  const other = await browser.newContext({ baseURL: app.server.url, viewport: page.viewportSize() });
  const pages = { Ada: page, Ben: await other.newPage() };
  const each = (action) => Promise.all(Object.entries(pages).map(([name, page]) => action(page, name)));
  const box = (page) => page.getByRole("textbox", { name: "Comment" });
  const recent = (page) => page.getByRole("region", { name: "Recent tasks" }).getByRole("link", { name: /the shed/ });
  const dot = (page) => recent(page).getByRole("img", { name: "Unread" });
  const badge = (page) => page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: /^Notifications/ });
  const owner = (page) => page.getByRole("region", { name: "Owner" });
  const goHome = (page) => page.getByRole("link", { name: "Workspaces", exact: true }).click();

  await test.step("both sign in where a link leads, and see the same transcript live", async () => {
    await each(async (page, name) => {
      await page.goto(`/tasks/${task.id}`);
      await signIn(page, name);
      await connected(page);
      await expect(owner(page)).toContainText("Ada");
    });
    await (await app.cli.waitForRun(1)).say("Mixing the paint.");
    await each((page) => expect(page.getByRole("region", { name: "Timeline" })).toContainText("Mixing the paint."));
  });

  await test.step("only the owner is notified", async () => {
    await each((page, name) => box(page).fill(`${name}'s draft`));
    await each(goHome);
    await app.cli.runs[0].finish(review("It is green."));
    await expect(badge(pages.Ada)).toHaveText(/1 unread/);
    await expect(pages.Ada.getByRole("region", { name: "Messages" })).toContainText("Ready for your review");
    await each((page) => expect(dot(page)).toBeVisible());
    await expect(badge(pages.Ben)).toHaveText("Notifications");
    await expect(pages.Ben.getByRole("region", { name: "Messages" })).toBeEmpty();
  });

  await test.step("drafts and marks are each one's own, across a reload and a restart", async () => {
    await recent(pages.Ben).click();
    await expect.poll(async () => (await ben.api.get("/feed")).entries[0].isUnread).toBe(false);
    await goHome(pages.Ben);
    // From here on, only the server has the drafts.
    await each((page) => expect.poll(() => page.evaluate(() => Object.keys(localStorage).join())).not.toMatch(/draft/));
    app.server.args = ["--port", String(app.server.port)];
    for (const disturb of [() => {}, () => app.server.restart()]) {
      await disturb();
      await each((page) => page.reload());
      await expect(dot(pages.Ada)).toBeVisible();
      await expect(badge(pages.Ada)).toHaveText(/1 unread/);
      await expect(recent(pages.Ben)).toBeVisible();
      await expect(dot(pages.Ben)).toHaveCount(0);
    }
    await each((page) => recent(page).click());
    await each((page, name) => expect(box(page)).toHaveValue(`${name}'s draft`));
    await expect(badge(pages.Ada)).toHaveText("Notifications");
  });

  await test.step("ownership passes with a comment", async () => {
    await pages.Ben.getByRole("button", { name: "Comment", exact: true }).click();
    await expect(page.getByRole("article").last()).toHaveText(/^Ben.*Ben's draft/);
    await each((page) => expect(owner(page)).toContainText("Ben"));
    await expect(box(pages.Ada)).toHaveValue("Ada's draft");
    await expect(box(pages.Ben)).toHaveValue("");
    await checkPage(page, "team-task");
    await each(goHome);
    await (await app.cli.waitForRun(2)).finish(review("It is blue."));
    await expect(badge(pages.Ben)).toHaveText(/1 unread/);
    await expect(dot(pages.Ada)).toBeVisible();
    await expect(badge(pages.Ada)).toHaveText("Notifications");

    await recent(page).click();
    await owner(page).getByRole("button", { name: "Take over" }).click();
    await expect(page.getByRole("region", { name: "Timeline" })).toContainText("Ada took the task over");
  });

  await test.step("a chat says who wrote what, and reopens where each left it", async () => {
    const chats = [];
    for (const title of ["Colours", "Brushes"]) chats.push(await ada.chat(workspace, { title, cliType: "claude" }));
    app.cli.onRun = { message: "Green." };
    await ben.ask(chats[0], "Which colour?");
    await each((page) => page.goto(`/workspaces/${workspace.id}/chats`));
    await expect(pages.Ben.getByRole("heading", { name: "Colours" })).toBeVisible();
    await expect(page.getByRole("heading", { name: "Brushes" })).toBeVisible();
    await page.getByRole("link", { name: /Colours Unread/ }).click();
    await expect(page.getByRole("log")).toContainText(/Ben\s*Which colour\?/);
  });

  await test.step("someone who is removed is sent to the sign-in page", async () => {
    await ada.api.delete(`/users/${ben.user.id}`);
    await expect(pages.Ben.getByRole("heading", { name: "Sign in to Malamar" })).toBeVisible();
  });
  await other.close();
});

test("from one person to a team", async ({ app, page, expectedErrors }) => {
  expectedErrors.push(/status of (401|409)/);
  await app.runTask(await app.workspace({ Writer: review("It is green.") }), "Paint the shed");
  const dialog = page.getByRole("dialog");
  const fill = async (fields) => {
    for (const [label, text] of Object.entries(fields)) await dialog.getByLabel(label, { exact: true }).fill(text);
    await dialog.getByRole("button", { name: /^Create/ }).click();
  };

  await test.step("alone there is no sign-in, and an inbox", async () => {
    await page.goto("/notifications");
    const notifications = page.getByRole("list", { name: "Notifications" });
    await expect(notifications).toContainText(/Paint the shed.*Ready for your review.*It is green/);
    await checkPage(page, "notifications");
    await page.getByRole("button", { name: "Mark all read" }).click();
    await expect(page.getByRole("img", { name: "Unread" })).toHaveCount(0);
  });

  await test.step("the first account stays signed in, and adds another", async () => {
    await page.goto("/settings/people");
    await page.getByRole("button", { name: "Create your account" }).click();
    await fill({ Name: "Ada", Password: PASSWORD });
    await page.getByRole("button", { name: "Add a person" }).click();
    await fill({ Name: "Ben", Password: PASSWORD, Email: "ben@example.com" });
    await expect(page.getByRole("region", { name: "People" }).getByRole("listitem")).toHaveText([
      /Ada.*Admin/,
      /Ben.*Member/,
    ]);
    await checkPage(page, "people");
    await pick(page.getByRole("button", { name: "Actions for Ada" }), "Remove");
    await dialog.getByRole("button", { name: "Remove" }).click();
    await expect(dialog).toContainText("Ada is the last admin");
    await dialog.getByRole("button", { name: "Cancel" }).click();
    await pick(page.getByRole("button", { name: "Actions for Ben" }), "Edit");
    await dialog.getByLabel("New password").fill("another password");
    await dialog.getByRole("button", { name: "Save" }).click();
    await expect(dialog).toHaveCount(0);
  });

  await test.step("the audit log and the inspector", async () => {
    await openSection(page, "Audit log");
    const entries = page.getByRole("list", { name: "Entries" }).getByRole("listitem");
    await entries.first().click();
    await expect(entries.first()).toContainText(/Ada.*user.updated.*Ben.*password/);
    await checkPage(page, "audit");
    await page.getByLabel("Who").selectOption("Ada");
    await page.getByLabel("What").selectOption("Tasks");
    await expect(entries).toHaveText([/task.created.*Paint the shed/]);
    await openSection(page, "Inspector");
    await expect(page.getByRole("region", { name: "Processes" })).toContainText(String(app.server.pid));
    await checkPage(page, "inspector");
    await page.getByRole("button", { name: "Command and input" }).click();
    await expect(dialog).toContainText(app.cli.path);
    await expect(dialog.getByRole("region", { name: "Input file" })).toContainText("Paint the shed");
    await checkPage(page, "inspect-run");
    await dialog.getByRole("button", { name: "Close" }).click();
  });

  await test.step("sign out, and in as a member, who has only their own settings", async () => {
    await pick((await sidebar(page)).getByRole("button", { name: "Signed in as Ada" }), "Sign out");
    await page.waitForURL("/");
    await signIn(page, "Ben");
    await expect(page.getByRole("alert")).toHaveText("The name or the password is wrong");
    await checkPage(page, "sign-in");
    await signIn(page, "Ben", "another password");
    await (await sidebar(page)).getByRole("link", { name: "Settings" }).click();
    await expect(page.getByRole("navigation", { name: "Sections" }).getByRole("link")).toHaveText([
      "Account",
      "Appearance",
    ]);
  });

  await test.step("make a token, and revoke it", async () => {
    await page.getByRole("button", { name: "New token" }).click();
    await fill({ Name: "Laptop" });
    const token = await page.getByText(/^malamar_[0-9a-f]+$/).textContent();
    const status = async () =>
      (await app.api.request("GET", "/feed", { headers: { authorization: `Bearer ${token}` } })).status;
    expect(await status()).toBe(200);
    await checkPage(page, "account");
    await page.getByRole("button", { name: "Revoke Laptop" }).click();
    await dialog.getByRole("button", { name: "Revoke token" }).click();
    await expect(page.getByText("You have no tokens.")).toBeVisible();
    expect(await status()).toBe(401);
  });
});

test.describe("on another site than GitHub", () => {
  test.use({ serverOptions: { args: ["--allowed-host", "malamar.test"] } });

  test("signing in with GitHub leads back to the page that was asked for @desk", async ({ app, page }) => {
    const origin = `http://malamar.test:${app.server.port}`;
    const ada = await addPerson(app, "Ada");
    const github = await startGithubOauth(app.machine, () => `${origin}/api/auth/github/callback`);
    await ada.api.put("/settings", { githubSignIn: { ...CLIENT, baseUrl: github.url } });
    github.account = { id: 1, login: "octocat" };
    await page.goto(`${origin}/notifications`);
    await page.getByRole("link", { name: "Sign in with GitHub" }).click();
    await expect(page.getByRole("alert")).toContainText("has not been let in");

    await ada.api.post("/users", { name: "Cy", githubLogin: "octocat" });
    await page.getByRole("link", { name: "Sign in with GitHub" }).click();

    await expect(page.getByRole("button", { name: "Signed in as Cy" })).toBeVisible();
    await expect(page).toHaveURL(`${origin}/notifications`);
  });
});

test("the browser notifies once it is asked to, and a draft outlasts an outage @desk", async ({
  app,
  page,
  context,
  expectedErrors,
}) => {
  expectedErrors.push(/ERR_CONNECTION|ERR_INCOMPLETE|ERR_EMPTY/);
  await context.grantPermissions(["notifications"]);
  await page.addInitScript(() => {
    document.hasFocus = () => false;
    window.shown = [];
    window.Notification = class extends Notification {
      constructor(title, options) {
        super(title, options);
        window.shown.push(`${title}: ${options.body}`);
      }
    };
  });
  const workspace = await app.workspace();
  await page.goto("/notifications");
  await connected(page);
  await app.runTask(workspace, "Before");
  await expect(page.getByRole("list", { name: "Notifications" })).toContainText("Before");
  await page.getByRole("switch", { name: "Notify me in this browser" }).click();
  await expect(page.getByRole("switch")).toBeChecked();
  const task = await app.runTask(workspace, "After");
  await expect.poll(() => page.evaluate(() => window.shown)).toEqual(["After: Ready for your review"]);

  await page.goto(`/tasks/${task.id}`);
  const box = page.getByRole("textbox", { name: "Comment" });
  await expect(box).toBeVisible();
  await app.server.stop();
  await box.fill("Typed in the dark");
  app.server.args = ["--port", String(app.server.port)];
  await app.server.start();
  await page.reload();
  await expect(box).toHaveValue("Typed in the dark");
  await expect.poll(async () => (await app.api.get(`/drafts/${task.id}`)).texts.comment).toBe("Typed in the dark");
});
