import { checkPage, expect, review, StandIn, test } from "./support/index.js";

test("an agent's markdown runs nothing, loads nothing and stays inside the page", async ({ app, page, machine }) => {
  const elsewhere = await StandIn.start(machine);
  const text = [
    `<script>document.title = "ran"</script>`,
    `<img src="${elsewhere.url}/tag.png" onerror="document.title = 'ran'"> <b>inline</b>`,
    "[script](javascript:alert(1)) [mixed](JaVaScRiPt:alert(1)) [coded](&#106;avascript:alert(1))",
    "[data](data:text/html,hello) [relative](/api/settings) <javascript:alert(1)>",
    `![picture](${elsewhere.url}/picture.png) [manual](${elsewhere.url}/manual)`,
    "long".repeat(1000),
    `\`\`\`js\nconst wide = "${"-".repeat(400)}";\n\`\`\``,
    `|${" heading |".repeat(30)}\n|${" - |".repeat(30)}\n|${" cell |".repeat(30)}`,
  ].join("\n\n");
  const name = "<i>Name</i>".repeat(20);
  const workspace = await app.workspace({ [name]: review(text) }, { title: name });
  const task = await app.runTask(workspace, name);
  const origins = new Set();
  page.on("request", (request) => origins.add(new URL(request.url()).origin));
  const response = await page.goto(`/tasks/${task.id}`);

  const comment = page.getByRole("article");
  await expect(comment).toContainText(`<script>document.title = "ran"</script>`);
  await expect(comment.locator(".hljs-keyword")).toHaveText("const");
  await expect(page.getByRole("main").locator("script, img, b, i")).toHaveCount(0);
  const links = await comment.locator(".markdown a").evaluateAll((links) => links.map(({ href }) => href));
  expect(links).toEqual([`${elsewhere.url}/picture.png`, `${elsewhere.url}/manual`]);
  await checkPage(page, "long-text");
  await page.getByRole("button", { name: "Latest" }).click();
  await expect(page.getByRole("textbox", { name: "Comment" })).toBeInViewport();
  expect([...origins]).toEqual([app.server.url]);
  expect(elsewhere.requests).toEqual([]);

  const policy = response.headers()["content-security-policy"];
  expect(policy).toContain("default-src 'none'");
  expect(new Set(policy.match(/(?<= )[^ ;]+(?=;|$)/g))).toEqual(new Set(["'none'", "'self'"]));
});
