import { common, createLowlight } from "lowlight";

/** A stretch of code in one colour. */
export interface Piece {
  text: string;
  className: string;
}

const highlighter = createLowlight(common);

type Node = ReturnType<typeof highlighter.highlight>["children"][number];

/** The pieces of each line, or no lines if the language is unknown. `language` may be a file's ending. */
export function highlightLines(code: string, language: string): Piece[][] {
  if (!highlighter.registered(language)) return [];
  const lines: Piece[][] = [[]];
  const visit = (node: Node, className: string): void => {
    if (node.type === "element") {
      for (const child of node.children) visit(child, String(node.properties.className).replaceAll(",", " "));
    } else if (node.type === "text") {
      for (const [index, text] of node.value.split("\n").entries()) {
        if (index > 0) lines.push([]);
        lines.at(-1)?.push({ text, className });
      }
    }
  };
  for (const node of highlighter.highlight(language, code).children) visit(node, "");
  return lines;
}
