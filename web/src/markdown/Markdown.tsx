import { Image, Square, SquareCheck } from "lucide-react";
import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { createElement, Fragment, memo, type ReactNode } from "react";
import { Code } from "./Code";
import { safeLink } from "./safe-link";

/** Renders untrusted markdown. Tokens become React elements and never HTML, so markup in the text stays text. */
export const Markdown = memo(function Markdown({ text }: { text: string }): ReactNode {
  return <div className="markdown">{format(text) ?? <p className="whitespace-pre-wrap">{text}</p>}</div>;
});

/** The lexer's time grows with the square of the marks in a paragraph. No prose has this many. */
const MOST_MARKS_IN_A_PARAGRAPH = 1500;

function format(text: string): ReactNode {
  const marksIn = (paragraph: string): number => paragraph.match(/[*_~[<]/g)?.length ?? 0;
  const prose = text.replace(/^```[\s\S]*?^```/gm, "");
  if (prose.split("\n\n").some((paragraph) => marksIn(paragraph) > MOST_MARKS_IN_A_PARAGRAPH)) return null;
  try {
    return render(Lexer.lex(text, { gfm: true, breaks: true }));
  } catch {
    // Nesting deep enough to exhaust the stack.
    return null;
  }
}

function render(tokens: Token[]): ReactNode {
  return keyed(tokens.map((token) => renderToken(token as MarkedToken)));
}

function keyed(nodes: ReactNode[]): ReactNode {
  return nodes.map((node, index) => createElement(Fragment, { key: index }, node));
}

function renderToken(token: MarkedToken): ReactNode {
  switch (token.type) {
    case "paragraph":
      return <p>{render(token.tokens)}</p>;
    case "heading":
      // The page's own headings take the first two levels.
      return createElement(`h${Math.min(6, Math.max(3, token.depth + 1))}`, null, render(token.tokens));
    case "blockquote":
    case "strong":
    case "em":
    case "del":
      return createElement(token.type, null, render(token.tokens));
    case "br":
    case "hr":
      return createElement(token.type);
    case "list": {
      const items = render(token.items);
      return token.ordered ? <ol start={Number(token.start)}>{items}</ol> : <ul>{items}</ul>;
    }
    case "list_item":
      return <li className={token.task ? "checklist" : undefined}>{render(token.tokens)}</li>;
    case "checkbox": {
      const Box = token.checked ? SquareCheck : Square;
      return (
        <Box role="img" aria-label={token.checked ? "Done" : "Not done"} className="mr-1 mb-0.5 inline text-muted" />
      );
    }
    case "code":
      return (
        <pre tabIndex={0}>
          <Code text={token.text} language={token.lang?.split(/\s/)[0]} />
        </pre>
      );
    case "codespan":
      return <code>{token.text}</code>;
    case "table":
      return table(token);
    case "link":
      return link(token.href, render(token.tokens));
    case "image":
      // Loading an image would tell its host who is reading, and could carry data out in the address.
      return link(
        token.href,
        <>
          <Image className="mr-1 mb-0.5 inline" />
          {token.text || "Image"}
        </>,
      );
    case "html":
      return token.block ? <p className="whitespace-pre-wrap">{token.text.trimEnd()}</p> : token.text;
    case "text":
      return token.tokens ? render(token.tokens) : decodeEntities(token.text);
    case "escape":
      return token.text;
    default:
      return null;
  }
}

function link(address: string, label: ReactNode): ReactNode {
  const href = safeLink(address);
  if (!href) return label;
  return (
    <a href={href} title={href} target="_blank" rel="noopener noreferrer nofollow" className="link">
      {label}
    </a>
  );
}

function table({ header, rows }: Tokens.Table): ReactNode {
  const row = (tag: "th" | "td", cells: Tokens.TableCell[]): ReactNode => (
    <tr>
      {keyed(
        cells.map((cell) => createElement(tag, { style: { textAlign: cell.align ?? "left" } }, render(cell.tokens))),
      )}
    </tr>
  );
  return (
    <div className="table-frame" tabIndex={0}>
      <table>
        <thead>{row("th", header)}</thead>
        <tbody>{keyed(rows.map((cells) => row("td", cells)))}</tbody>
      </table>
    </div>
  );
}

/** Only the entity itself reaches the parser, so it can make nothing but a character. */
function decodeEntities(text: string): string {
  return text.replace(
    /&#?\w{1,32};/g,
    (entity) => new DOMParser().parseFromString(entity, "text/html").body.textContent || entity,
  );
}
