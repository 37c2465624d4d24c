import { lazy, memo, type ReactNode, Suspense } from "react";

const Highlighted = lazy(() => import("./Highlighted"));

const LONGEST_HIGHLIGHTED = 20_000;

/** Source code, plain at first and coloured once the highlighter has loaded. `language` may be a file's ending. */
export const Code = memo(function Code({ text, language }: { text: string; language?: string }): ReactNode {
  if (!language || text.length > LONGEST_HIGHLIGHTED) return <code>{text}</code>;
  return (
    <code>
      <Suspense fallback={text}>
        <Highlighted text={text} language={language} />
      </Suspense>
    </code>
  );
});
