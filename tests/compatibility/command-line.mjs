import assert from "node:assert/strict";

/** Every command's usage and options, as its help gives them. Options that all commands share are listed once. */
export async function describeCommandLine(machine, words = [], shared = []) {
  const { code, stdout } = await machine.run([...words, "-h"]);
  assert.equal(code, 0, `malamar ${words.join(" ")} -h`);
  const section = (title) => stdout.match(new RegExp(`^${title}:\\n((?:.+\\n)+)`, "m"))?.[1] ?? "";
  const options = [...stdout.matchAll(/^ {2,6}(?:(-\w), )?(--[\w-]+)( <[^>]+>)?/gm)].flatMap(([, short, long, value]) =>
    [short, long].filter(Boolean).map((name) => (value ? `${name} <>` : name)),
  );
  const usage = stdout.match(/^Usage: (.*)/m)[1];
  const commands = {
    [["malamar", ...words].join(" ")]: {
      arguments: [...section("Arguments").matchAll(/^ {2}([<[])/gm)].map(([, mark]) =>
        mark === "<" ? "required" : "optional",
      ),
      requiredOptions: usage.match(/(?<= )--[\w-]+/g) ?? [],
      options: options.filter((option) => !shared.includes(option)),
    },
  };
  for (const [, name] of section("Commands").matchAll(/^ {2}([\w-]+)/gm)) {
    if (name !== "help")
      Object.assign(commands, await describeCommandLine(machine, [...words, name], words.length ? shared : options));
  }
  return commands;
}

/** What in `current` would break a script that was written against `released`. */
export function breakingCommandChanges(released, current) {
  return Object.entries(released).flatMap(([name, before]) => {
    const after = current[name];
    if (!after) return [`${name} is gone`];
    const required = (command) => command.arguments.filter((kind) => kind === "required").length;
    const hasOption = (option) => after.options.includes(option) || current.malamar.options.includes(option);
    return [
      ...before.options.filter((option) => !hasOption(option)).map((option) => `${name} lost ${option}`),
      ...after.requiredOptions
        .filter((option) => !before.requiredOptions.includes(option))
        .map((option) => `${name} needs ${option}`),
      ...(after.arguments.length < before.arguments.length ? [`${name} takes fewer arguments`] : []),
      ...(required(after) > required(before) ? [`${name} needs more arguments`] : []),
    ];
  });
}
