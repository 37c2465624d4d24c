import { Fragment, type ReactNode } from "react";
import { highlightLines } from "./highlight";

export default function Highlighted({ text, language }: { text: string; language: string }): ReactNode {
  const lines = highlightLines(text, language);
  if (lines.length === 0) return text;
  return lines.map((pieces, number) => (
    <Fragment key={number}>
      {number > 0 && "\n"}
      {pieces.map(({ text, className }, index) => (
        <span key={index} className={className}>
          {text}
        </span>
      ))}
    </Fragment>
  ));
}
