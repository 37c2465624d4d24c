// Adapters give a tool's input as plain text where one value says it all, and otherwise as a JSON object.

export interface Argument {
  name: string;
  text: string;
  /** The two halves of an edit. */
  change?: "removed" | "added";
}

/** What best tells one call from another, in the spellings of the different CLIs. */
const TELLING_NAMES = [
  /^(command|cmd)$/,
  /^(pattern|query|url)$/,
  /^(file_?|notebook_|absolute_)?path$/i,
  /^description$/,
];
/** A task's or chat's own folder, which begins most paths and would fill the line. */
const OWN_FOLDER = /\/(?:[^\s/"']+\/)*malamar_(?:task|chat)_[\w-]{21}\//g;
const LONGEST_PREVIEW = 400;

/** Null unless the input is a JSON object. */
export function argumentsOf(input: string): Argument[] | null {
  if (!input.startsWith("{")) return null;
  try {
    return Object.entries(JSON.parse(input)).map(([name, value]) => ({
      name,
      text: typeof value === "string" ? value : JSON.stringify(value, null, 2),
      change: /^old_?string$/i.test(name) ? "removed" : /^new_?string$/i.test(name) ? "added" : undefined,
    }));
  } catch {
    return null;
  }
}

export function previewOf(input: string): string {
  const given = argumentsOf(input) ?? [];
  const telling = TELLING_NAMES.map((pattern) => given.find(({ name }) => pattern.test(name))).find(Boolean);
  return (telling?.text ?? input).slice(0, LONGEST_PREVIEW).replace(OWN_FOLDER, "");
}
