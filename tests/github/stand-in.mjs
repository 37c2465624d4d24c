// GitHub Enterprise on loopback: the API under /api/v3, and git over HTTP with real bare repositories behind it.
// Every request to the API, and every reply, is checked against GitHub's published description.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { findProgram, StandIn } from "../support/index.mjs";
import { NOT_FOUND, OPERATIONS } from "./api.mjs";
import { HostedRepository } from "./repository.mjs";

export const TOKEN = "ghp_madeUpForTheTests0123456789";
const API = "/api/v3";

export class GitHub {
  repositories = [];
  token = TOKEN;
  largestPage = 100;
  /** Sees each request to the API first. It may wait, and may give a reply in place of the usual one. */
  intercept = () => {};
  #lastId = 1000;
  #clock = Math.floor(Date.now() / 1000) - 3600;

  static async start(machine) {
    const github = Object.assign(new GitHub(), { machine });
    github.server = await StandIn.start(machine, (request) =>
      request.path.startsWith(`${API}/`) ? github.#serveApi(request) : github.#serveGit(request),
    );
    github.root = machine.folder(`github-${github.server.port}`);
    // Logs are on another host.
    github.storage = await StandIn.start(machine, ({ path }) => ({
      text: github.repositories.flatMap(({ checks }) => checks).find(({ id }) => path === `/${id}`).log,
    }));
    return Object.assign(github, { url: github.server.url, baseUrl: `${github.server.url}${API}` });
  }

  /** Those to the API. */
  get requests() {
    return this.server.requests.filter(({ path }) => path.startsWith(`${API}/`));
  }

  nextId() {
    return ++this.#lastId;
  }

  now() {
    return new Date(++this.#clock * 1000).toISOString().replace(".000", "");
  }

  addRepository(name = "acme/shop", options = {}) {
    this.repositories.push(new HostedRepository(this, name, options));
    return this.repositories.at(-1);
  }

  #find(name) {
    const current = this.repositories.find((repository) => repository.name === name);
    return current ?? this.repositories.find(({ formerNames }) => formerNames.includes(name));
  }

  async #serveApi(request) {
    const { method, headers, text } = request;
    const url = new URL(request.url, this.url);
    // A renamed repository redirects to its id.
    const byId = (_, id) => `/repos/${this.repositories.find((repository) => repository.id === Number(id)).name}`;
    const path = url.pathname.slice(API.length).replace(/^\/repositories\/(\d+)/, byId);
    const operation = OPERATIONS.find((operation) => operation.method === method && operation.pattern.test(path));
    assert.ok(operation, `The stand-in has no ${method} ${path}`);
    const given = Object.entries(path.match(operation.pattern).groups ?? {});
    const values = Object.fromEntries(given.map(([name, value]) => [name, decodeURIComponent(value)]));
    const body = text ? JSON.parse(text) : undefined;
    operation.assertRequest(values, url.searchParams, body);
    assert.match(headers["user-agent"], /^malamar/);
    assert.deepEqual([headers.accept, headers["x-github-api-version"]], ["application/vnd.github+json", "2022-11-28"]);

    const answer = () => this.#answer(operation, { url, headers, values, body });
    const reply = (await this.intercept({ method, path, query: url.searchParams, answer })) ?? answer();
    if (reply.json !== undefined && ![301, 307].includes(reply.status))
      operation.assertReply(reply.status ?? 200, reply.json);
    if (method !== "GET" || (reply.status ?? 200) !== 200) return reply;
    reply.amend?.(reply.json);
    const json = JSON.stringify(reply.json);
    const etag = `W/"${createHash("sha1").update(json).digest("hex")}"`;
    if (headers["if-none-match"] === etag) return { status: 304, headers: { etag }, text: "" };
    return { text: json, headers: { ...reply.headers, etag, "content-type": "application/json" } };
  }

  #answer(operation, { url, headers, values, body }) {
    if (headers.authorization !== `Bearer ${this.token}`) return { status: 401, json: { message: "Bad credentials" } };
    const [name, number] = [`${values.owner}/${values.repo}`, values.pull_number ?? values.issue_number];
    const repository = values.repo && this.#find(name);
    const pull = number && repository?.pulls[number - 1];
    if ((values.repo && !repository) || (number && !pull)) return NOT_FOUND;
    if (repository && repository.name !== name) {
      const location = url.href.replace(`/repos/${name}`, `/repositories/${repository.id}`);
      return { status: operation.method === "GET" ? 301 : 307, headers: { location }, json: { message: "Moved" } };
    }
    const page = (items, toJson) => this.#page(url, items, toJson);
    return operation.handle({ github: this, repository, pull, values, query: url.searchParams, body, page });
  }

  #page(url, items, toJson) {
    const size = Math.min(Number(url.searchParams.get("per_page") ?? 30), this.largestPage);
    const number = Number(url.searchParams.get("page") ?? 1);
    const next = new URL(url);
    next.searchParams.set("page", number + 1);
    const headers = items.length > number * size ? { link: `<${next}>; rel="next"` } : {};
    return { headers, json: items.slice((number - 1) * size, number * size).map(toJson) };
  }

  #serveGit({ method, path, url, headers, bytes }) {
    if (headers.authorization !== `Basic ${btoa(`x-access-token:${this.token}`)}`) {
      return { status: 401, headers: { "www-authenticate": 'Basic realm="GitHub"' }, text: "" };
    }
    const [, name, rest] = path.match(/^\/(.+?)(?:\.git)?(\/(?:info\/refs|git-[a-z]+-pack))$/) ?? [];
    const repository = this.#find(name);
    if (!repository) return { status: 404, text: "Repository not found." };
    const env = {
      ...this.machine.env,
      ...{ GIT_PROJECT_ROOT: this.root, GIT_HTTP_EXPORT_ALL: "1", REMOTE_USER: "octocat", REQUEST_METHOD: method },
      ...{ PATH_INFO: `/${repository.id}.git${rest}`, QUERY_STRING: url.split("?")[1] ?? "" },
      ...{ CONTENT_TYPE: headers["content-type"], CONTENT_LENGTH: String(bytes.length) },
      ...{ HTTP_CONTENT_ENCODING: headers["content-encoding"], GIT_PROTOCOL: headers["git-protocol"] },
    };
    const output = execFileSync(findProgram("git"), ["http-backend"], { env, input: bytes, stdio: "pipe" });
    const split = output.indexOf("\r\n\r\n");
    const type = output
      .subarray(0, split)
      .toString()
      .match(/^Content-Type: (.*)/im)[1];
    if (rest === "/git-receive-pack") repository.followPushes();
    return { headers: { "content-type": type }, text: output.subarray(split + 4) };
  }
}
