// Writes src/api/schema.d.ts from the binary's OpenAPI document. With --check, fails if that file is stale.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import openapiTS, { astToString, COMMENT_HEADER } from "openapi-typescript";

const binary = process.env.MALAMAR_BIN ?? resolve(import.meta.dirname, "../../target/debug/malamar");
const file = resolve(import.meta.dirname, "../src/api/schema.d.ts");

const document = JSON.parse(execFileSync(binary, ["openapi"], { env: {}, encoding: "utf8", maxBuffer: 1 << 26 }));
const types = COMMENT_HEADER + astToString(await openapiTS(document, { defaultNonNullable: false }));

if (!process.argv.includes("--check")) {
  writeFileSync(file, types);
} else if (readFileSync(file, "utf8") !== types) {
  console.error("web/src/api/schema.d.ts is stale. Run `npm run generate:api` in web/.");
  process.exit(1);
}
