const withCrlf = (text) => text.replaceAll("\n", "\r\n");

/** The ways in which editors and shells save the same text. */
export const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  CRLF: (text) => Buffer.from(withCrlf(text)),
  "UTF-16LE": (text) => Buffer.from(`\uFEFF${withCrlf(text)}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
};
