import {
  MutationCache,
  type Query,
  QueryCache,
  QueryClient,
  type UseMutationResult,
  type UseQueryOptions,
  type UseQueryResult,
  useMutation,
  useQuery,
} from "@tanstack/react-query";
import { toast } from "~/ui/Toasts";
import { ApiError, api, fillPath, type PathOf, queryString, type Reply, type Request } from "./client";

/** A session that has ended leads to the sign-in page. */
function onError(error: Error): void {
  if (error instanceof ApiError && error.status === 401) void refresh([SESSION]);
}

export const queryClient = new QueryClient({
  queryCache: new QueryCache({ onError }),
  mutationCache: new MutationCache({ onError }),
  defaultOptions: {
    // Events say when something has changed, so nothing goes stale by itself. Malamar may well be on this machine, so
    // being offline is no reason to hold a request back.
    queries: { staleTime: Number.POSITIVE_INFINITY, retry: false, networkMode: "always" },
    mutations: { networkMode: "always" },
  },
});

/** Every query's key is its path and its query string, so that `refresh` can find it by path. */
export function apiQuery<P extends PathOf<"get">>(
  path: P,
  request: Request<"get", P>,
): UseQueryOptions<Reply<"get", P>> {
  return { queryKey: [fillPath(path, request), queryString(request.query)], queryFn: () => api.get(path, request) };
}

interface ReadOptions {
  enabled?: boolean;
  /** Shows the last reply while the next loads, as a search should. */
  keepPrevious?: boolean;
  /** It can change without an event, as files can, so it is read again whenever the user comes back to it. */
  changesUnseen?: boolean;
}

/** Reads from the API, and reads again whenever an event touches the path. */
export function useApi<P extends PathOf<"get">>(
  path: P,
  request: Request<"get", P>,
  { enabled, keepPrevious, changesUnseen }: ReadOptions = {},
): UseQueryResult<Reply<"get", P>> {
  const placeholderData = keepPrevious ? <Data>(previous: Data): Data => previous : undefined;
  const staleness = changesUnseen && { staleTime: 0 };
  return useQuery({ ...apiQuery(path, request), enabled, placeholderData, ...staleness } as UseQueryOptions<
    Reply<"get", P>
  >);
}

interface ActionOptions<Result> {
  onSuccess?: (result: Result) => void;
  /** The caller shows `error` itself, as forms do. Otherwise it becomes a toast. */
  showsError?: boolean;
  /** The action removes what the page shows. `onSuccess` must leave the page, which is not fetched again first. */
  leavesPage?: boolean;
}

/** Changes something. By the time `onSuccess` runs, the page shows the change, with or without the event stream. */
export function useAction<Result, Input = void>(
  action: (input: Input) => Promise<Result>,
  { onSuccess, showsError, leavesPage }: ActionOptions<Result> = {},
): UseMutationResult<Result, Error, Input> {
  return useMutation({
    async mutationFn(input) {
      const request = action(input);
      // Its event may come before its reply, and the page must not ask for what has just been removed.
      if (leavesPage) departure = request.then(() => pause(BATCH_TIME)).catch(() => {});
      return request;
    },
    async onSuccess(result) {
      if (leavesPage) void refresh([EVERYTHING]);
      else await refresh([EVERYTHING], { atOnce: true });
      onSuccess?.(result);
    },
    onError: (error) => showsError || toast({ title: error.message, tone: "danger" }),
  });
}

export const EVERYTHING = "/api/*";
export const SESSION = "/api/auth/session";

/** A burst of events causes one request for each query in this time. */
const BATCH_TIME = 120;

const waiting = new Map<Query, Promise<void>>();
let departure = Promise.resolve();

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Fetches again what is on the page, and marks the rest stale. A `*` in a path stands for any text. */
export async function refresh(patterns: string[], { atOnce = false } = {}): Promise<void> {
  const matches = (path: string): boolean =>
    patterns.some((pattern) => {
      const [start = "", end] = pattern.split("*");
      return end === undefined ? path === start : path.startsWith(start) && path.endsWith(end);
    });
  const queries = queryClient.getQueryCache().findAll({ predicate: ({ queryKey }) => matches(String(queryKey[0])) });
  await Promise.all(
    queries.map((query) => {
      const refreshed = (!atOnce && waiting.get(query)) || refetchLater(query, atOnce ? 0 : BATCH_TIME);
      waiting.set(query, refreshed);
      return refreshed;
    }),
  );
}

/** Tries again what could not be fetched while the server was out of reach. */
export function refreshFailed(): Promise<void> {
  return queryClient.invalidateQueries({
    predicate: ({ state }) => state.error instanceof ApiError && state.error.status !== 404,
  });
}

async function refetchLater(query: Query, delay: number): Promise<void> {
  await pause(delay);
  // A request under way may have been answered before the change. Cancelling it would starve a busy page, so wait.
  if (query.state.fetchStatus === "fetching") await query.promise?.catch(() => {});
  await departure;
  waiting.delete(query);
  await queryClient.invalidateQueries({ queryKey: query.queryKey, exact: true });
}
