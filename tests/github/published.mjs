// What GitHub publishes about itself: its OpenAPI description, and real webhook payloads. Both are installed once.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { cachedFolder } from "../support/index.mjs";

const PACKAGES = { "@octokit/openapi": "24.0.0", "@octokit/webhooks-examples": "7.6.1", ajv: "8.20.0" };

const folder = cachedFolder(`github-${Object.values(PACKAGES).join("-")}`, (draft) => {
  writeFileSync(join(draft, "package.json"), JSON.stringify({ private: true, dependencies: PACKAGES }));
  const options = { cwd: draft, stdio: ["ignore", 2, 2] };
  execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"], options);
  // The rest of the package is 400 MB.
  renameSync(join(draft, "node_modules/@octokit/openapi/generated/api.github.com.json"), join(draft, "api.json"));
  rmSync(join(draft, "node_modules/@octokit/openapi"), { recursive: true });
});
const installed = createRequire(join(folder, "package.json"));
const description = JSON.parse(readFileSync(join(folder, "api.json"), "utf8"));
const ajv = new (installed("ajv"))({ strict: false, validateFormats: false, validateSchema: false, inlineRefs: false });

/** Every real payload, as `{event, payload}`. */
export const webhookExamples = () =>
  installed("@octokit/webhooks-examples").flatMap(({ name, examples }) =>
    examples.map((payload) => ({ event: name, payload })),
  );

const resolve = (part) =>
  part?.$ref
    ? resolve(
        part.$ref
          .split("/")
          .slice(1)
          .reduce((parent, key) => parent[key], description),
      )
    : part;

const added = new Set();

/** Turns OpenAPI 3.0's dialect into JSON Schema, and gives the validator each component that it refers to. */
function convert(schema) {
  if (Array.isArray(schema)) return schema.map(convert);
  if (schema === null || typeof schema !== "object") return schema;
  if (schema.$ref) {
    const name = schema.$ref.split("/").at(-1);
    if (!added.has(name)) {
      added.add(name);
      ajv.addSchema(convert(resolve(schema)), name);
    }
    return { $ref: name };
  }
  const { nullable, ...rest } = schema;
  const converted = Object.fromEntries(Object.entries(rest).map(([key, value]) => [key, convert(value)]));
  return nullable ? { anyOf: [converted, { type: "null" }] } : converted;
}

const validators = new Map();

function assertValid(schema, value, what) {
  if (!validators.has(schema)) validators.set(schema, ajv.compile(convert(schema)));
  const validate = validators.get(schema);
  if (!validate(value)) assert.fail(`${what} is not as GitHub describes it: ${ajv.errorsText(validate.errors)}`);
}

const contentOf = (part) => resolve(part)?.content?.["application/json"];

/** One of GitHub's operations, such as `GET /user`. */
export class Operation {
  constructor(name) {
    const [method, template] = name.split(" ");
    this.described = description.paths[template]?.[method.toLowerCase()];
    assert.ok(this.described, `GitHub has no ${name}`);
    const pattern = new RegExp(`^${template.replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`);
    Object.assign(this, { name, method, pattern });
  }

  /** GitHub's own example of a successful reply. */
  get example() {
    return resolve(Object.values(contentOf(this.described.responses[200]).examples)[0]).value;
  }

  assertRequest(values, query, body) {
    const parameters = (this.described.parameters ?? []).map(resolve);
    const given = [
      ...Object.entries(values).map((pair) => ["path", ...pair]),
      ...[...query].map((pair) => ["query", ...pair]),
    ];
    for (const [place, name, text] of given) {
      const schema = resolve(parameters.find((parameter) => parameter.in === place && parameter.name === name)?.schema);
      assert.ok(schema, `${this.name} takes no ${name}`);
      assertValid(schema, schema.type === "integer" ? Number(text) : text, `${name} of ${this.name}`);
    }
    const schema = contentOf(this.described.requestBody)?.schema;
    assert.equal(body !== undefined, schema !== undefined, `Whether ${this.name} has a body`);
    if (!schema) return;
    assertValid(schema, body, `The request to ${this.name}`);
    for (const key of Object.keys(body)) assert.ok(key in resolve(schema).properties, `${this.name} takes no ${key}`);
  }

  /** Most operations leave the common errors undescribed, and these have the common shape. */
  assertReply(status, body) {
    const described = this.described.responses[status] ?? (status >= 400 && description.components.responses.not_found);
    assert.ok(described, `${this.name} never gives ${status}`);
    const schema = contentOf(described)?.schema;
    if (schema) assertValid(schema, body, `The ${status} of ${this.name}`);
  }
}
