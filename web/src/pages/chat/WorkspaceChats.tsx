import { type ReactNode, useState } from "react";
import { api } from "~/api/client";
import { useApi } from "~/api/queries";
import type { Workspace } from "~/api/types";
import { useDebounced } from "~/lib/hooks";
import { SearchInput } from "~/ui/Field";
import { Chats } from "./Chats";

export default function WorkspaceChats({
  workspace: { id },
  item,
}: {
  workspace: Workspace;
  item?: string;
}): ReactNode {
  const [search, setSearch] = useState("");
  const chats = useApi(
    "/api/workspaces/{id}/chats",
    { id, query: { q: useDebounced(search.trim()) } },
    { keepPrevious: true },
  );
  return (
    <Chats
      base={`/workspaces/${id}/chats`}
      chats={chats}
      marks={useApi("/api/workspaces/{id}/chats/marks", { id })}
      chatId={item}
      create={() => api.post("/api/workspaces/{id}/chats", { id, body: {} })}
      heading={<SearchInput label="Search chats" value={search} onChange={setSearch} className="flex-1" />}
      isFiltered={search !== ""}
      invitation="Ask Malamar to set up this workspace's agents, or talk something through with one of them."
    />
  );
}
