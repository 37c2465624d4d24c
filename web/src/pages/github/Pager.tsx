import type { ReactNode } from "react";
import type { Schemas } from "~/api/types";
import { Button } from "~/ui/Button";

export const AT_A_TIME = 50;

interface PagerProps {
  pagination: Schemas["Pagination"];
  /** Such as "3 repositories". */
  count: string;
  onChange: (offset: number) => void;
}

export function Pager({ pagination: { offset, hasMore }, count, onChange }: PagerProps): ReactNode {
  return (
    <div className="flex items-center gap-2">
      <p className="flex-1 text-muted">{count}</p>
      {(offset > 0 || hasMore) && (
        <>
          <Button disabled={offset === 0} onClick={() => onChange(Math.max(0, offset - AT_A_TIME))}>
            Previous
          </Button>
          <Button disabled={!hasMore} onClick={() => onChange(offset + AT_A_TIME)}>
            Next
          </Button>
        </>
      )}
    </div>
  );
}
