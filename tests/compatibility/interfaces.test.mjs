import assert from "node:assert/strict";
import { test } from "node:test";
import { Machine } from "../support/index.mjs";
import { breakingApiChanges } from "./api-changes.mjs";
import { breakingCommandChanges, describeCommandLine } from "./command-line.mjs";
import { releases } from "./releases.mjs";

for (const release of releases()) {
  test(`programs written against the API of ${release.version} keep working`, async (t) => {
    const current = JSON.parse((await new Machine(t).run(["openapi"])).stdout);
    assert.deepEqual(breakingApiChanges(release.json("openapi.json"), current), []);
  });

  test(`scripts written against the command line of ${release.version} keep working`, async (t) => {
    const current = await describeCommandLine(new Machine(t));
    assert.deepEqual(breakingCommandChanges(release.json("commands.json"), current), []);
  });
}

const [first] = releases();

function changesAfter(name, compare, change) {
  const changed = first.json(name);
  change(changed);
  return compare(first.json(name), changed).join("\n");
}

test("the comparison of documents finds each kind of break, and allows additions", () => {
  const after = (change) =>
    changesAfter("openapi.json", breakingApiChanges, ({ paths, components }) => change(components.schemas, paths));
  const breaks = [
    [(_, paths) => delete paths["/api/tasks/{id}"].put, /PUT \/api\/tasks\/\{id\} is gone/],
    [(_, paths) => paths["/api/tasks"].get.parameters.splice(0), /parameters\.status is gone/],
    [(_, paths) => Object.assign(paths["/api/tasks"].get, { "x-access": "admin" }), /needs more rights/],
    [({ Comment }) => delete Comment.properties.content, /200\.comments\[\]\.content is gone/],
    [({ Comment }) => Comment.required.splice(0), /content can be missing/],
    [({ Comment }) => Object.assign(Comment.properties.content, { type: "integer" }), /content is not string/],
    [({ Comment }) => Object.assign(Comment.properties.content, { type: ["string", "null"] }), /content can be null/],
    [({ NewAgent }) => NewAgent.required.push("model"), /request\.model is required/],
    [({ TaskStatus }) => TaskStatus.enum.pop(), /lost the value done/],
    [({ Title }) => Object.assign(Title, { maxLength: 10 }), /title has a lower maxLength/],
  ];
  for (const [change, expected] of breaks) assert.match(after(change), expected);

  const additions = ({ Comment, NewAgent, TaskStatus }, paths) => {
    paths["/api/new"] = paths["/api/tasks"];
    Comment.properties.mood = NewAgent.properties.mood = { type: "string" };
    TaskStatus.enum.push("parked");
  };
  assert.equal(after(additions), "");
});

test("the comparison of command lines finds each kind of break, and allows additions", () => {
  const after = (change) => changesAfter("commands.json", breakingCommandChanges, change);
  const breaks = [
    [(commands) => delete commands["malamar doctor"], /malamar doctor is gone/],
    [(commands) => commands.malamar.options.splice(0), /malamar lost --port <>/],
    [(commands) => commands["malamar backup"].arguments.pop(), /takes fewer arguments/],
    [(commands) => commands["malamar backup"].arguments.push("required"), /needs more arguments/],
    [(commands) => commands["malamar config"].requiredOptions.push("--json"), /needs --json/],
  ];
  for (const [change, expected] of breaks) assert.match(after(change), expected);
  assert.equal(
    after((commands) => commands["malamar backup"].arguments.push("optional")),
    "",
  );
});
