import { useEffect } from "react";
import { ApiError, api } from "~/api/client";
import { apiQuery, queryClient, refresh, useApi } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { useSession } from "./session";
import { remember, remembered } from "./storage";
import { createStore, useStore } from "./store";

const SAVE_DELAY = 400;
const RETRY_DELAY = 5000;

interface Unsaved {
  /** Names the user too, since a browser may be shared. */
  place: string;
  id: string;
  field: Schemas["DraftField"];
  text: string;
}

/** What the server does not have yet. The browser's storage keeps a copy, for a reload or an outage meanwhile. */
const unsaved = createStore<Record<string, Unsaved | undefined>>({});
let timer: ReturnType<typeof setTimeout> | undefined;
let saving = Promise.resolve();

/** Unsent text, kept for the user on the server. The key ends in the id of its task, chat or workspace. */
export function useDraft(key: `${Schemas["DraftField"]}.${string}`): [string, (text: string) => void] {
  const [field, id] = key.split(".") as [Schemas["DraftField"], string];
  const place = `draft.${useSession().user.id}.${key}`;
  const saved = useApi("/api/drafts/{id}", { id }).data?.texts[field];
  const typed = useStore(unsaved)[place];
  useEffect(() => {
    const leftOver = remembered(place);
    if (leftOver !== null && !unsaved.get()[place]) type({ place, id, field, text: leftOver.slice(1) });
  }, [place, id, field]);
  return [typed?.text ?? saved ?? "", (text) => type({ place, id, field, text })];
}

function type(draft: Unsaved): void {
  unsaved.set({ ...unsaved.get(), [draft.place]: draft });
  // The first character tells a draft that was emptied from none.
  remember(draft.place, `=${draft.text}`);
  saveIn(draft.text ? SAVE_DELAY : 0);
}

function saveIn(delay: number): void {
  clearTimeout(timer);
  timer = setTimeout(saveDrafts, delay);
}

/** One round at a time, so that an older text never overtakes a newer one. */
export function saveDrafts(): Promise<void> {
  saving = saving.then(async () => {
    for (const draft of Object.values(unsaved.get())) if (draft) await save(draft);
  });
  return saving;
}

async function save(draft: Unsaved): Promise<void> {
  const { place, id, field, text } = draft;
  try {
    await api.put("/api/drafts/{id}", { id, body: { field, text } });
  } catch (error) {
    const status = error instanceof ApiError ? error.status : 0;
    if (status === 0 || status >= 500) saveIn(RETRY_DELAY);
    // Unless what it was about has been deleted, the text stays in this browser.
    if (status !== 404) return;
  }
  // A reply that set out before the save must not put older text back.
  await refresh([`/api/drafts/${id}`], { atOnce: true });
  queryClient.setQueryData<Schemas["Draft"]>(apiQuery("/api/drafts/{id}", { id }).queryKey, (known) => ({
    attachments: known?.attachments ?? [],
    texts: { ...known?.texts, [field]: text },
  }));
  // The page hears of that a moment later.
  await new Promise((resolve) => setTimeout(resolve));
  const { [place]: latest, ...others } = unsaved.get();
  if (latest !== draft) return;
  unsaved.set(others);
  remember(place, "");
}
