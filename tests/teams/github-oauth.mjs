import { createHash, randomUUID } from "node:crypto";
import { StandIn } from "../support/index.mjs";

export const CLIENT = { clientId: "Ov23liExample", clientSecret: "0123456789abcdef" };

/**
 * GitHub Enterprise's OAuth web flow, as "Authorizing OAuth apps" documents it. Whoever visits it is signed in as
 * `account`, and approves; with null they refuse. `callback` gives the URL that the app registered.
 */
export async function startGithubOauth(machine, callback) {
  const grants = new Map();
  const tokens = new Map();

  function authorize(query) {
    if (query.get("client_id") !== CLIENT.clientId) return { status: 404, text: "Not Found" };
    const back = new URL(query.get("redirect_uri") ?? callback());
    const code = randomUUID();
    grants.set(code, { account: github.account, query });
    back.searchParams.set(...(github.account ? ["code", code] : ["error", "access_denied"]));
    back.searchParams.set("state", query.get("state"));
    return { status: 302, headers: { location: back.href }, text: "" };
  }

  function exchange(form) {
    if (form.get("client_id") !== CLIENT.clientId || form.get("client_secret") !== CLIENT.clientSecret) {
      const error_description = "The client_id and/or client_secret passed are incorrect.";
      return { error: "incorrect_client_credentials", error_description };
    }
    const grant = grants.get(form.get("code"));
    grants.delete(form.get("code"));
    const challenge = createHash("sha256").update(form.get("code_verifier")).digest("base64url");
    if (grant?.query.get("code_challenge") !== challenge || grant.query.get("code_challenge_method") !== "S256") {
      return { error: "bad_verification_code", error_description: "The code passed is incorrect or expired." };
    }
    if (grant.query.get("redirect_uri") !== form.get("redirect_uri")) return { error: "redirect_uri_mismatch" };
    const access_token = `gho_${randomUUID()}`;
    tokens.set(`Bearer ${access_token}`, grant.account);
    return { access_token, scope: "", token_type: "bearer" };
  }

  const github = await StandIn.start(machine, ({ method, path, url, headers, text }) => {
    const route = `${method} ${path}`;
    if (route === "GET /login/oauth/authorize") return authorize(new URLSearchParams(url.split("?")[1]));
    if (route === "POST /login/oauth/access_token") {
      const reply = exchange(new URLSearchParams(text));
      return headers.accept === "application/json" ? { json: reply } : { text: `${new URLSearchParams(reply)}` };
    }
    if (route !== "GET /api/v3/user") return { status: 404, json: { message: "Not Found" } };
    if (!headers["user-agent"]) return { status: 403, text: "Request forbidden by administrative rules." };
    const account = tokens.get(headers.authorization);
    return account ? { json: account } : { status: 401, json: { message: "Bad credentials" } };
  });
  return github;
}
