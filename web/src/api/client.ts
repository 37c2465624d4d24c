import type { paths } from "./schema";

type Method = "get" | "post" | "put" | "delete";

/** The paths that have this method. */
export type PathOf<M extends Method> = {
  [P in keyof paths]: paths[P][M] extends { responses: unknown } ? P : never;
}[keyof paths];

type Json<Part> = Part extends { content: { "application/json": infer Value } } ? Value : never;

export type Reply<M extends Method, P extends keyof paths> = paths[P][M] extends { responses: infer Responses }
  ? Json<Responses[keyof Responses & (200 | 201 | 202)]>
  : never;

export type Body<M extends Method, P extends keyof paths> = paths[P][M] extends { requestBody?: infer Part }
  ? Json<NonNullable<Part>>
  : never;

type Query<M extends Method, P extends keyof paths> = paths[P][M] extends { parameters: { query?: infer Value } }
  ? Value
  : never;

/** One key for each `{name}` in the path. */
type PathValues<P> = P extends `${string}{${infer Name}}${infer Rest}`
  ? Record<Name, string> & PathValues<Rest>
  : unknown;

export type Request<M extends Method, P extends keyof paths> = PathValues<P> & {
  query?: Query<M, P>;
  body?: Body<M, P> | FormData | Blob;
};

/** A failed request, with a message fit to show. The status is 0 if the server could not be reached. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly code: string,
  ) {
    super(message);
  }
}

export function fillPath(template: string, values: object): string {
  return template.replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(Reflect.get(values, name)));
}

/** Leaves out empty values. */
export function queryString(query: unknown): string {
  const given = Object.entries(query ?? {}).filter(([, value]) => value != null && value !== "");
  return given.length > 0 ? `?${new URLSearchParams(given)}` : "";
}

async function send(method: Method, template: string, request: { query?: unknown; body?: unknown }): Promise<unknown> {
  const { body } = request;
  const isRaw = body === undefined || body instanceof FormData || body instanceof Blob;
  const unreachable = (): never => {
    throw new ApiError("Could not reach Malamar. Check that it is running.", 0, "UNREACHABLE");
  };

  const response = await fetch(fillPath(template, request) + queryString(request.query), {
    method: method.toUpperCase(),
    headers: isRaw ? {} : { "content-type": "application/json" },
    body: isRaw ? body : JSON.stringify(body),
  }).catch(unreachable);
  if (response.ok) return response.status === 204 ? undefined : response.json().catch(unreachable);

  // A proxy in front of Malamar may answer with something other than JSON.
  const reply: { error?: { code: string; message: string } } | null = await response.json().catch(() => null);
  const message = reply?.error?.message ?? `The server answered ${response.status} ${response.statusText}`;
  throw new ApiError(message, response.status, reply?.error?.code ?? "UNKNOWN");
}

function caller<M extends Method>(method: M) {
  return <P extends PathOf<M>>(path: P, request: Request<M, P>): Promise<Reply<M, P>> =>
    send(method, path, request) as Promise<Reply<M, P>>;
}

/** The API, typed from its OpenAPI document: `api.post("/api/tasks/{id}/comments", { id, body: { content } })`. */
export const api = { get: caller("get"), post: caller("post"), put: caller("put"), delete: caller("delete") };
