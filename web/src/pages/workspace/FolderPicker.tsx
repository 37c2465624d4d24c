import { ArrowUp, Folder, FolderGit2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useApi } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { Badge } from "~/ui/Badge";
import { Button, IconButton } from "~/ui/Button";
import { Dialog } from "~/ui/Dialog";
import { ErrorNote, Loading } from "~/ui/Feedback";
import { Switch } from "~/ui/Field";
import { VirtualList } from "~/ui/VirtualList";

interface FolderPickerProps {
  /** Empty for the home folder. */
  start: string;
  onPick: (path: string) => void;
  onClose: () => void;
}

/** Browses the folders of the machine that runs Malamar, which the browser's own chooser cannot. */
export function FolderPicker({ start, onPick, onClose }: FolderPickerProps): ReactNode {
  const [path, setPath] = useState(start);
  const [hidden, setHidden] = useState(false);
  const listing = useApi("/api/folders", { query: { path, hidden } }, { keepPrevious: true, changesUnseen: true });
  const { data, error } = listing;
  // A folder that cannot be read must still have a way out.
  const parent = data ? data.parent : path.replace(/\/?[^/]*\/*$/, "");
  return (
    <Dialog title="Choose a folder" onClose={onClose}>
      <div className="flex min-h-10 shrink-0 items-center gap-1.5 border-y bg-sunken pr-4 pl-2.5">
        <IconButton
          icon={ArrowUp}
          label="Parent folder"
          disabled={parent === null}
          onClick={() => setPath(parent ?? "")}
        />
        <p className="min-w-0 flex-1 py-1 font-mono text-xs wrap-anywhere">{data?.path ?? path}</p>
        {data?.isRepository && <Badge tone="accent">git</Badge>}
      </div>
      <div className="flex h-72 min-h-0 flex-col">
        {data ? <Folders key={data.path} listing={data} onOpen={setPath} /> : !error && <Loading />}
        <ErrorNote error={error} className="m-4" />
      </div>
      <div className="flex items-center justify-between gap-4 border-t px-4 py-3">
        <Switch label="Hidden folders" value={hidden} onChange={setHidden} />
        <Button
          variant="primary"
          disabled={!data || listing.isPlaceholderData}
          onClick={() => data && onPick(data.path)}
        >
          Choose this folder
        </Button>
      </div>
    </Dialog>
  );
}

interface FoldersProps {
  listing: Schemas["FolderListing"];
  onOpen: (path: string) => void;
}

function Folders({ listing: { folders, truncated }, onOpen }: FoldersProps): ReactNode {
  if (folders.length === 0) return <p className="m-auto text-muted">No folders in here.</p>;
  return (
    <VirtualList label="Folders" count={folders.length + Number(truncated)} estimatedHeight={32} padding={6}>
      {(index) => {
        const folder = folders[index];
        if (!folder) return <p className="px-4 py-2 text-muted">There are more. Type the path to reach them.</p>;
        return (
          <div className="px-2">
            <button
              type="button"
              onClick={() => onOpen(folder.path)}
              className="flex h-8 w-full items-center gap-2 rounded-md px-2 text-left hover:bg-hover max-md:h-10"
            >
              {folder.isRepository ? <FolderGit2 className="text-accent" /> : <Folder className="text-muted" />}
              <span className="flex-1 truncate">{folder.name}</span>
              {folder.isRepository && <Badge tone="accent">git</Badge>}
            </button>
          </div>
        );
      }}
    </VirtualList>
  );
}
