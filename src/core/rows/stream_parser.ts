import type { Brief } from "../brief.ts";
import { DUMPED_NULL } from "../dialect/backslashes.ts";
import type { Block } from "../tokens/block.ts";
import type { Records } from "../tokens/records.ts";
import type { RowSettings } from "./options.ts";
import type { Origin, Parsing } from "./provenance.ts";
import { type ParserParts, RowParser, settleWidths } from "./row_parser.ts";
import { hasNames, type Widths } from "./widths.ts";

/** The parser of the stages. It also knows `select`, the nulls of a dump, and the parts of a file. */
export class StreamParser extends RowParser<Block> {
  readonly #brief: Brief;

  constructor(
    options: RowSettings,
    brief: Brief,
    parts: Omit<ParserParts<Block>, "originOf">,
  ) {
    super(options, { ...parts, originOf: origins(brief.keepsText) });
    this.#brief = brief;
    if (!brief.known) return;
    this.widths = { ...brief.known.widths };
    parts.settled.widths = this.widths;
  }

  override push(block: Block, from?: number, to?: number): void {
    if (!this.layout.parsing) this.#start();
    super.push(block, from, to);
  }

  #start(): void {
    const { options, parts: { settled } } = this;
    this.widths ??= settleWidths(settled, options);
    const parsing = parsingOf(options, this.widths);
    this.layout = { fields: options.select, parsing };
    // The tokenizer has started the context by now, and no later stage has added to it.
    settled.context = { ...settled.context, parsing };
  }

  protected override cellsOf(block: Block, record: number, widths: Widths): unknown[] {
    const cells = super.cellsOf(block, record, widths);
    if (block.syntax.backslashes && this.#brief.readsDumps) markNulls(cells, block, record);
    const { select } = this.options;
    return select ? select.map((field) => field < cells.length ? cells[field] : "") : cells;
  }
}

function parsingOf(options: RowSettings, widths: Widths): Parsing {
  const { header, strict, onIssue } = options;
  return {
    header: typeof header === "boolean" ? undefined : header,
    widths: header === "auto" ? widths : undefined,
    isWidthChecked: hasNames(options) || strict !== undefined || onIssue !== undefined,
  };
}

/** In a dump, `\N` is `null`. In quotes, or spelt `\\N`, it is text. */
function markNulls(cells: unknown[], block: Block, record: number): void {
  for (let at = 0; at < cells.length; at++) {
    if (cells[at] !== DUMPED_NULL) continue;
    const start = block.offset(block.firstField(record) + at);
    if (block.text.startsWith(DUMPED_NULL, start)) cells[at] = null;
  }
}

/** At first, more than any stage holds back as a sample, so that each can still place its cells. */
const KEPT_AT_FIRST = 1 << 19;
const KEPT_LATER = 1 << 15;

/** Makes the origin of each block's rows, and lets go of the text of those that are long past. */
function origins(keepsText = false): (block: Records, from: number, to: number) => Origin {
  let recent: Origin[] = [];
  let older: Origin[] = [];
  let recentLength = 0;
  return (block, from, to) => {
    const { text, syntax } = block;
    if (recent.at(-1)?.text !== text) {
      if (keepsText) recent = [];
      else if (recentLength > (older.length > 0 ? KEPT_LATER : KEPT_AT_FIRST)) {
        for (const origin of older) origin.text = undefined;
        older = recent;
        recent = [];
        recentLength = 0;
      }
      recent.push({ text, syntax });
    }
    recentLength += block.start(to) - block.start(from);
    return recent.at(-1)!;
  };
}
