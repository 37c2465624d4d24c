// The operations of the stand-in GitHub. Each reply is GitHub's own example, with the stand-in's facts put in.
import { Operation } from "./published.mjs";

const REPO = "/repos/{owner}/{repo}";
const exampleOf = (path) => new Operation(`GET ${path}`).example;
const EXAMPLES = {
  user: exampleOf("/user"),
  listedRepository: exampleOf("/user/repos")[0],
  repository: exampleOf(REPO),
  listedPull: exampleOf(`${REPO}/pulls`)[0],
  pull: exampleOf(`${REPO}/pulls/{pull_number}`),
  comment: exampleOf(`${REPO}/issues/{issue_number}/comments`)[0],
  codeComment: exampleOf(`${REPO}/pulls/{pull_number}/comments`)[0],
  review: exampleOf(`${REPO}/pulls/{pull_number}/reviews`)[0],
  check: exampleOf(`${REPO}/commits/{ref}/check-runs`).check_runs[0],
  status: exampleOf(`${REPO}/commits/{ref}/status`),
};

export const NOT_FOUND = { status: 404, json: { message: "Not Found" } };

const user = (login) => login && { ...EXAMPLES.listedPull.user, login };

/** Whoever has a permission on record is a collaborator, even if it is only to read. */
const associationOf = (repository, login) => (login in repository.permissions ? "COLLABORATOR" : "NONE");

function repositoryJson({ id, name, cloneUrl }, example = EXAMPLES.listedRepository) {
  const facts = { id, full_name: name, name: name.split("/")[1], default_branch: "main", private: true };
  return { ...example, ...facts, clone_url: cloneUrl, html_url: cloneUrl.replace(/\.git$/, ""), language: null };
}

function pullJson(pull, example = EXAMPLES.listedPull) {
  const { id, number, title, body, state, draft, fork, mergeCommit, updatedAt } = pull;
  const repo = repositoryJson(pull.repository);
  return {
    ...{ ...example, id, number, title, body, state, draft, updated_at: updatedAt },
    html_url: `${repo.html_url}/pull/${number}`,
    // The description allows a deleted author to be null only in a listing. Elsewhere it is this account.
    user: user(pull.author ?? (example === EXAMPLES.pull ? "ghost" : null)),
    base: { ...example.base, ref: pull.base, repo },
    head: { ...example.head, ref: pull.head, sha: pull.sha, repo: fork ? { ...repo, id: fork } : repo },
    requested_reviewers: pull.reviewers.map(user),
    requested_teams: [],
    labels: [],
    merged_at: mergeCommit ? updatedAt : null,
    merge_commit_sha: mergeCommit ?? example.merge_commit_sha,
  };
}

/** GitHub sends null for a deleted fork, which its description does not allow. So that is put in after the check. */
const withDeletedForks = (repository) => (json) => {
  for (const pull of [json].flat()) if (repository.pulls[pull.number - 1].fork === null) pull.head.repo = null;
};

const remarkJson = (example, repository, { id, author, body, at }) => ({
  ...{ ...example, id, body, user: user(author), author_association: associationOf(repository, author) },
  ...(example === EXAMPLES.review ? { submitted_at: at } : { created_at: at, updated_at: at }),
});

/** Each is given `{github, repository, pull, values, query, body, page}`, and returns a reply. */
const HANDLERS = {
  "GET /user": () => ({ json: { ...EXAMPLES.user, login: "octocat" } }),
  "GET /user/repos": ({ github, page }) => page(github.repositories, (repository) => repositoryJson(repository)),
  [`GET ${REPO}`]: ({ repository }) => {
    const { parent, source, template_repository, ...example } = EXAMPLES.repository;
    return { json: repositoryJson(repository, example) };
  },
  [`GET ${REPO}/pulls`]: ({ repository, query, page }) => {
    const head = query.get("head")?.split(":")[1];
    const pulls = repository.pulls.filter((pull) => pull.state === query.get("state") && (!head || pull.head === head));
    return { ...page(pulls, (pull) => pullJson(pull)), amend: withDeletedForks(repository) };
  },
  [`POST ${REPO}/pulls`]: ({ repository, body }) => {
    if (repository.pulls.some(({ head, state }) => head === body.head && state === "open")) {
      const errors = [{ resource: "PullRequest", code: "custom", message: "A pull request already exists." }];
      return { status: 422, json: { message: "Validation Failed", documentation_url: "", errors } };
    }
    return { status: 201, json: pullJson(repository.addPull({ ...body, author: "octocat" }), EXAMPLES.pull) };
  },
  [`GET ${REPO}/pulls/{pull_number}`]: ({ repository, pull }) => ({
    json: pullJson(pull, EXAMPLES.pull),
    amend: withDeletedForks(repository),
  }),
  [`GET ${REPO}/issues/{issue_number}/comments`]: ({ repository, pull, page }) =>
    page(pull.comments, (comment) => remarkJson(EXAMPLES.comment, repository, comment)),
  [`POST ${REPO}/issues/{issue_number}/comments`]: ({ repository, pull, body }) => ({
    status: 201,
    json: remarkJson(EXAMPLES.comment, repository, pull.comment("octocat", body.body)),
  }),
  [`GET ${REPO}/pulls/{pull_number}/comments`]: ({ repository, pull, page }) =>
    page(pull.codeComments, ({ path, line, hunk, sha, reviewId, ...comment }) => ({
      ...remarkJson(EXAMPLES.codeComment, repository, comment),
      ...{ path, line, original_line: line, diff_hunk: hunk, side: "RIGHT" },
      ...{ commit_id: pull.sha, original_commit_id: sha, pull_request_review_id: reviewId },
    })),
  [`GET ${REPO}/pulls/{pull_number}/reviews`]: ({ repository, pull, page }) =>
    page(pull.reviews, (review) => ({ ...remarkJson(EXAMPLES.review, repository, review), state: review.state })),
  [`GET ${REPO}/collaborators/{username}/permission`]: ({ repository, values: { username } }) => {
    const permission = repository.permissions[username] ?? "read";
    return { json: { permission, role_name: permission, user: null } };
  },
  [`GET ${REPO}/commits/{ref}/check-runs`]: ({ repository, values, page }) => {
    const checks = repository.checks.filter(({ sha }) => sha === values.ref);
    const { json, headers } = page(checks, ({ id, sha, name, conclusion, summary, log }) => ({
      ...{ ...EXAMPLES.check, id, name, conclusion, head_sha: sha, status: conclusion ? "completed" : "in_progress" },
      output: { ...EXAMPLES.check.output, title: null, summary, text: null },
      app: { ...EXAMPLES.check.app, owner: user("github"), slug: log ? "github-actions" : "other" },
    }));
    return { headers, json: { total_count: checks.length, check_runs: json } };
  },
  [`GET ${REPO}/commits/{ref}/status`]: ({ repository, values, page }) => {
    const statuses = repository.statuses.filter(({ sha }) => sha === values.ref);
    const { json, headers } = page(statuses, ({ sha, ...status }) => ({ ...EXAMPLES.status.statuses[0], ...status }));
    return { headers, json: { ...EXAMPLES.status, sha: values.ref, total_count: statuses.length, statuses: json } };
  },
  [`GET ${REPO}/actions/jobs/{job_id}/logs`]: ({ github, values }) => ({
    status: 302,
    headers: { location: `${github.storage.url}/${values.job_id}` },
    text: "",
  }),
};

export const OPERATIONS = Object.entries(HANDLERS).map(([name, handle]) =>
  Object.assign(new Operation(name), { handle }),
);
