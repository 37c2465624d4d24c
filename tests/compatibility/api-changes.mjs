import { isDeepStrictEqual } from "node:util";

const LOWER_BOUNDS = ["minimum", "minLength", "minItems"];
const UPPER_BOUNDS = ["maximum", "maxLength", "maxItems"];
const ACCESS = ["public", "member", "admin"];

/** What in the OpenAPI document `current` would break a program that was written against `released`. */
export function breakingApiChanges(released, current) {
  const changes = [];
  for (const [path, operations] of Object.entries(released.paths)) {
    for (const [method, before] of Object.entries(operations)) {
      const place = `${method.toUpperCase()} ${path}`;
      const after = current.paths[path]?.[method];
      if (after) changes.push(...compareOperations({ released, current }, before, after, place));
      else changes.push(`${place} is gone`);
    }
  }
  return changes;
}

function* compareOperations(documents, before, after, place) {
  if (ACCESS.indexOf(after["x-access"]) > ACCESS.indexOf(before["x-access"])) yield `${place} needs more rights`;
  const [sent, received] = [
    { ...documents, isRequest: true, open: [] },
    { ...documents, isRequest: false, open: [] },
  ];
  yield* compareSchemas(sent, parametersOf(before), parametersOf(after), `${place}: parameters`);
  yield* compareBodies(sent, before.requestBody, after.requestBody, `${place}: request`);
  if (after.requestBody?.required && !before.requestBody?.required) yield `${place} needs a body`;
  for (const [status, reply] of Object.entries(before.responses)) {
    if (after.responses[status]) yield* compareBodies(received, reply, after.responses[status], `${place}: ${status}`);
    else yield `${place}: ${status} is gone`;
  }
}

function parametersOf({ parameters = [] }) {
  return {
    type: "object",
    properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  };
}

function* compareBodies(context, before, after, place) {
  for (const [type, { schema }] of Object.entries(before?.content ?? {})) {
    if (after?.content?.[type]) yield* compareSchemas(context, schema, after.content[type].schema, place);
    else yield `${place} is not ${type}`;
  }
}

/** Every form that a value had must still be there. A reply may gain forms, such as a new kind of event, but not null. */
function* compareSchemas(context, before, after, place) {
  if (context.open.includes(before)) return;
  const inner = { ...context, open: [...context.open, before] };
  const [oldForms, newForms] = [formsOf(context.released, before), formsOf(context.current, after)];
  const allowsNull = (forms) => forms.some(({ type }) => type === "null");
  if (!context.isRequest && allowsNull(newForms) && !allowsNull(oldForms)) yield `${place} can be null`;
  for (const form of oldForms.filter(({ type }) => context.isRequest || type !== "null")) {
    const candidates = newForms.filter(({ type }) => type === form.type);
    const differences = candidates.map((candidate) => [...compareForms(inner, form, candidate, place)]);
    yield* differences.sort((left, right) => left.length - right.length)[0] ?? [`${place} is not ${form.type}`];
  }
}

function* compareForms(context, before, after, place) {
  for (const value of after.enum ? (before.enum ?? ["any"]) : []) {
    if (!after.enum.some((other) => isDeepStrictEqual(other, value))) yield `${place} lost the value ${value}`;
  }
  const [hadTo, hasTo] = [before.required ?? [], after.required ?? []];
  if (context.isRequest) {
    for (const key of hasTo.filter((key) => !hadTo.includes(key))) yield `${place}.${key} is required`;
    for (const bound of LOWER_BOUNDS)
      if (after[bound] > (before[bound] ?? -Infinity)) yield `${place} has a higher ${bound}`;
    for (const bound of UPPER_BOUNDS)
      if (after[bound] < (before[bound] ?? Infinity)) yield `${place} has a lower ${bound}`;
  }
  for (const [key, schema] of Object.entries(before.properties ?? {})) {
    if (!after.properties?.[key]) yield `${place}.${key} is gone`;
    else if (!context.isRequest && hadTo.includes(key) && !hasTo.includes(key)) yield `${place}.${key} can be missing`;
    else yield* compareSchemas(context, schema, after.properties[key], `${place}.${key}`);
  }
  for (const key of ["items", "additionalProperties"].filter((key) => typeof before[key] === "object")) {
    yield* compareSchemas(context, before[key], after[key], `${place}[]`);
  }
}

/** The alternatives that a schema allows, each with one type and with references and `allOf` resolved. */
function formsOf(document, schema = {}) {
  if (schema.$ref) return formsOf(document, document.components.schemas[schema.$ref.split("/").pop()]);
  const alternatives = schema.oneOf ?? schema.anyOf;
  if (alternatives) return alternatives.flatMap((alternative) => formsOf(document, alternative));
  if (!schema.allOf) return [schema.type].flat().map((type) => ({ ...schema, type }));
  const merge = (left, right) => ({
    ...left,
    ...right,
    properties: { ...left.properties, ...right.properties },
    required: [...(left.required ?? []), ...(right.required ?? [])],
  });
  const addPart = (forms, part) => forms.flatMap((form) => formsOf(document, part).map((more) => merge(form, more)));
  return schema.allOf.reduce(addPart, [{}]);
}
