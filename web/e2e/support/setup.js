import { compiledAdapters } from "../../../tests/support/server.mjs";

/** Compiles the adapters once, before the workers would each do it. */
export default async function setup() {
  await compiledAdapters();
}
