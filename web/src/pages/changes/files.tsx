import clsx from "clsx";
import { ChevronRight, List, SquareArrowRight, SquareDot, SquareMinus, SquarePlus } from "lucide-react";
import type { ReactNode } from "react";
import type { Diff, FileChange } from "~/api/types";
import { plural } from "~/lib/format";
import { Button, IconButton } from "~/ui/Button";
import { CopyButton } from "~/ui/CopyButton";
import { VirtualList } from "~/ui/VirtualList";

const STATUS_ICONS = {
  added: { Icon: SquarePlus, color: "text-success" },
  modified: { Icon: SquareDot, color: "text-warning" },
  deleted: { Icon: SquareMinus, color: "text-danger" },
  renamed: { Icon: SquareArrowRight, color: "text-info" },
};

function FileIcon({ file: { status } }: { file: FileChange }): ReactNode {
  const { Icon, color } = STATUS_ICONS[status];
  return <Icon role="img" aria-label={status} className={clsx("size-3.5", color)} />;
}

export function LineCounts({ additions, deletions }: { additions: number; deletions: number }): ReactNode {
  return (
    <span className="flex shrink-0 gap-1.5 font-normal text-xs tabular-nums">
      {additions > 0 && <span className="text-success">+{additions.toLocaleString("en")}</span>}
      {deletions > 0 && <span className="text-danger">−{deletions.toLocaleString("en")}</span>}
    </span>
  );
}

interface FileHeaderProps {
  file: FileChange;
  isFolded: boolean;
  onToggle: () => void;
  /** Opens the list of files, where there is no room for it beside the diff. */
  onList: () => void;
}

export function FileHeader({ file, isFolded, onToggle, onList }: FileHeaderProps): ReactNode {
  return (
    <div className="-mt-px flex items-center gap-1 border-y bg-sunken pr-1.5">
      <button
        type="button"
        aria-expanded={!isFolded}
        onClick={onToggle}
        className="flex min-h-9 min-w-0 flex-1 items-center gap-2 py-1 pl-3 text-left"
      >
        <ChevronRight className={clsx("size-3.5 text-muted transition", !isFolded && "rotate-90")} />
        <FileIcon file={file} />
        <span className="mr-auto min-w-0 font-medium wrap-anywhere">
          {file.oldPath && <span className="font-normal text-muted">{file.oldPath} → </span>}
          {file.path}
        </span>
        <LineCounts {...file} />
      </button>
      <span className="flex max-lg:hidden">
        <CopyButton text={file.path} label="Copy the path" />
      </span>
      <IconButton icon={List} label="All files" onClick={onList} className="lg:hidden" />
    </div>
  );
}

interface NoLinesProps {
  file: FileChange;
  /** Absent until the file has been asked for by itself. */
  request?: { isPending: boolean; error: Error | null };
  onRequest: () => void;
}

/** Stands in for the lines of a file that has none to show. */
export function NoLines({ file, request, onRequest }: NoLinesProps): ReactNode {
  const frame = (content: ReactNode): ReactNode => (
    <p className="flex min-h-14 items-center justify-center px-4 text-center text-muted">{content}</p>
  );
  if (file.isBinary) return frame("A binary file.");
  if (file.patch !== null) return frame(file.oldPath ? "Renamed, with the same contents." : "No lines changed.");
  if (request && !request.isPending) {
    return frame(request.error?.message ?? "This change is too large to show. Read it with git.");
  }
  return frame(
    <Button busy={request?.isPending} onClick={onRequest}>
      Show {plural(file.additions + file.deletions, "changed line")}
    </Button>,
  );
}

interface FileListProps {
  diff: Diff;
  current?: string;
  onPick: (path: string) => void;
}

export function FileList({ diff: { files }, current, onPick }: FileListProps): ReactNode {
  return (
    <VirtualList label="Files" count={files.length} estimatedHeight={29} padding={8}>
      {(index) => {
        const file = files[index];
        if (!file) return null;
        const slash = file.path.lastIndexOf("/");
        return (
          <div className="px-2 pb-px">
            <button
              type="button"
              title={file.path}
              aria-current={file.path === current || undefined}
              onClick={() => onPick(file.path)}
              className="flex h-7 w-full items-center gap-2 rounded-md px-2 text-left hover:bg-hover aria-[current]:bg-hover max-md:h-10"
            >
              <FileIcon file={file} />
              <span className="flex-1 truncate">
                {file.path.slice(slash + 1)}{" "}
                <span className="text-muted text-xs">{file.path.slice(0, Math.max(0, slash))}</span>
              </span>
              <LineCounts {...file} />
            </button>
          </div>
        );
      }}
    </VirtualList>
  );
}
