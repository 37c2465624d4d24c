// A repository on the stand-in GitHub, and what people do there.
import { join } from "node:path";
import { sh } from "../repositories/support.mjs";
import { shellQuote } from "../support/index.mjs";

const FIRST_COMMIT = "printf 'one\\ntwo\\nthree\\n' >a.txt";

export class HostedRepository {
  pulls = [];
  /** By commit. */
  checks = [];
  statuses = [];
  /** Everyone else has read access. */
  permissions = { octocat: "admin", maintainer: "write" };

  /** Without `hasCode` there is no git repository behind it, which is quicker. */
  constructor(github, name, { id = github.nextId(), hasCode = true } = {}) {
    Object.assign(this, { github, id, name, formerNames: [], hasCode });
    if (!hasCode) return;
    this.path = join(github.root, `${id}.git`);
    sh(github.machine, github.root, `git init -q --bare -b main ${id}.git; git init -q -b main ${id}`);
    this.#work(`${FIRST_COMMIT}; git add -A; git commit -qm First; git push -q ../${id}.git main`);
  }

  get cloneUrl() {
    return `${this.github.url}/${this.name}.git`;
  }

  git(command) {
    return sh(this.github.machine, this.path, `git ${command}`);
  }

  #work(script) {
    return sh(this.github.machine, join(this.github.root, String(this.id)), script);
  }

  /** Someone commits what `script` changes on top of `from`, and pushes it to a full reference. */
  push(reference, script, from = reference) {
    const remote = shellQuote(this.path);
    const commit = this.#work(`git fetch -q ${remote} ${from}; git checkout -q --detach FETCH_HEAD; ${script}
      git add -A; git commit -qm Change; git push -qf ${remote} HEAD:${reference}; git rev-parse HEAD`);
    this.followPushes();
    return commit;
  }

  /** Moves each open pull request to where its branch is. */
  followPushes() {
    for (const pull of this.pulls.filter(({ state }) => state === "open")) {
      const reference = `refs/pull/${pull.number}/head`;
      const sha = this.git(`rev-parse ${pull.fork === undefined ? shellQuote(`refs/heads/${pull.head}`) : reference}`);
      if (sha === pull.sha) continue;
      this.git(`update-ref ${reference} ${sha}`);
      pull.change({ sha });
    }
  }

  rename(name) {
    this.formerNames.push(this.name);
    this.name = name;
  }

  /** `script` makes its commit. `fork` is the id of the fork, or null for one that is deleted; `author` may be null too. */
  addPull({ script, ...fields } = {}) {
    const pull = new HostedPull(this, fields);
    this.pulls.push(pull);
    const reference = pull.fork === undefined ? `refs/heads/${pull.head}` : `refs/pull/${pull.number}/head`;
    if (script) this.push(reference, script, `refs/heads/${pull.base}`);
    else if (this.hasCode) this.followPushes();
    return pull;
  }
}

class HostedPull {
  comments = [];
  codeComments = [];
  reviews = [];

  constructor(repository, fields) {
    const number = repository.pulls.length + 1;
    const defaults = {
      title: `Change ${number}`,
      body: null,
      author: "maintainer",
      head: `topic-${number}`,
      base: "main",
    };
    Object.assign(this, { repository, id: repository.github.nextId(), number, state: "open", reviewers: [] }, defaults);
    this.change({ sha: "0".repeat(40), draft: false, ...fields });
  }

  change(fields) {
    return Object.assign(this, fields, { updatedAt: this.repository.github.now() });
  }

  #add(list, fields) {
    list.push({ id: this.repository.github.nextId(), at: this.change().updatedAt, sha: this.sha, ...fields });
    return list.at(-1);
  }

  comment(author, body) {
    return this.#add(this.comments, { author, body });
  }

  review(author, state, body = "") {
    return this.#add(this.reviews, { author, state, body });
  }

  /** As on GitHub, it comes with a review that has no text. */
  commentOnLine(author, path, line, body, review = this.review(author, "COMMENTED")) {
    const lines = this.repository.git(`show ${this.sha}:${path}`).split("\n").slice(0, line);
    const hunk = [`@@ -0,0 +1,${line} @@`, ...lines.map((text) => `+${text}`)].join("\n");
    return this.#add(this.codeComments, { author, body, path, line, hunk, reviewId: review.id });
  }

  /** With a `log`, it is a job of GitHub Actions. */
  check(name, conclusion, { summary = null, log } = {}) {
    const { repository, sha } = this;
    repository.checks = repository.checks.filter((check) => check.sha !== sha || check.name !== name);
    repository.checks.push({ id: repository.github.nextId(), sha, name, conclusion, summary, log });
  }

  status(context, state, description) {
    this.repository.statuses.push({ id: this.repository.github.nextId(), sha: this.sha, context, state, description });
  }

  /** Squashes it onto a base that has not moved, and deletes its branch. */
  merge() {
    const { repository, base, head, sha } = this;
    const mergeCommit = repository.git(`commit-tree ${sha}^{tree} -p ${base} -m Squashed`);
    repository.git(`update-ref refs/heads/${base} ${mergeCommit}`);
    if (this.fork === undefined) repository.git(`update-ref -d ${shellQuote(`refs/heads/${head}`)}`);
    this.change({ state: "closed", mergeCommit });
  }
}
