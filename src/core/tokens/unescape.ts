import type { Syntax } from "../dialect/syntax.ts";

/** The text that an escaped field's content stands for. */
export function unescaped(content: string, { endQuote, escape, unescape }: Syntax): string {
  if (unescape) return unescape(content);
  // Joining slices is fastest for a few escapes, but makes a long chain of many.
  if (content.length > 4096 && escape === endQuote) {
    return content.split(escape + escape).join(escape);
  }
  let text = "";
  let from = 0;
  for (let at = content.indexOf(escape); at >= 0; at = content.indexOf(escape, at)) {
    const next = at + escape.length;
    const mark = content.startsWith(endQuote, next) ? endQuote : escape;
    if (content.startsWith(mark, next)) {
      text += content.slice(from, at);
      from = next;
      at = next + mark.length;
    } else at++;
  }
  return text + content.slice(from);
}
