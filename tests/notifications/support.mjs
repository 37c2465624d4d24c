import { query, StandIn, waitFor } from "../support/index.mjs";

export const KEY = "key-0123456789abcdef";
export const CREDENTIALS = Buffer.from(`api:${KEY}`).toString("base64");

/** Answers as Mailgun documents it, and keeps the fields of each email that it accepts in `emails`. */
export async function startMailgun({ machine, api }) {
  const emails = [];
  const mailgun = await StandIn.start(machine, ({ method, path, headers, text }) => {
    if (headers.authorization !== `Basic ${CREDENTIALS}`) return { status: 401, text: "Forbidden" };
    if (`${method} ${path}` !== "POST /v3/mg.example.com/messages") {
      return { status: 404, json: { message: "Domain not found" } };
    }
    const isForm = headers["content-type"] === "application/x-www-form-urlencoded";
    const email = Object.fromEntries(new URLSearchParams(isForm ? text : ""));
    const missing = ["from", "to", "subject", "text"].find((name) => !email[name]);
    if (missing) return { status: 400, json: { message: `'${missing}' parameter is missing` } };
    emails.push(email);
    return { json: { id: "<1@mg.example.com>", message: "Queued. Thank you." } };
  });
  const settings = { domain: "mg.example.com", from: "Malamar <bot@mg.example.com>", to: "me@example.com" };
  await api.put("/settings", { mailgun: { ...settings, apiKey: `${KEY}\n`, baseUrl: mailgun.url } });
  return Object.assign(mailgun, { emails });
}

export const queued = ({ machine }) => query(machine, "SELECT * FROM notification_queue ORDER BY seq");

/** After this, nothing more will be sent. */
export function waitForEmptyQueue(app) {
  return waitFor(
    "the notification queue to empty",
    () => queued(app),
    (items) => items.length === 0,
  );
}
