// Finds out where a row came from, whether it is the reader's own or the caller has rebuilt it.

import { type Trace, traceOf, TRACERS } from "../../stream/stages/trace.ts";
import type { FileContext, Settled } from "../settled.ts";
import { type Provenance, provenanceOf } from "./provenance.ts";

TRACERS.push(traceOfRow);

/** All that stays true of a row when it is rebuilt. It holds on to no text of the input. */
function traceOfRow(row: object): Trace | undefined {
  const provenance = provenanceOf(row);
  if (!provenance) return undefined;
  const { line, record, isCounted } = provenance;
  const context = contextOf(provenance);
  return isCounted ? { context } : { context, line, record };
}

/** Rows that follow each other mostly have the same. */
let lastContext: FileContext = {};

export function contextOf({ origin, layout, context }: Provenance): FileContext | undefined {
  const syntax = origin?.syntax ?? context?.syntax;
  const names = layout.names ?? context?.names;
  const decimals = layout.decimals ?? context?.decimals;
  const parsing = layout.parsing ?? (names ? undefined : context?.parsing);
  if (!syntax && !names && !decimals) return undefined;
  const last = lastContext;
  const isSame = last.syntax === syntax && last.names === names && last.decimals === decimals &&
    last.parsing === parsing;
  if (!isSame) lastContext = { syntax, names, decimals, parsing };
  return lastContext;
}

/** What is known of a row's file: by the row itself, or else by the stages before. */
export function fileOf(row: object, settled: Settled): FileContext | undefined {
  return traceOf(row)?.context ?? settled.context;
}

/** Makes a function that follows a stream of rows, and gives each a provenance to call its own. */
export function tracker(settled: Settled = {}): (row: object) => Provenance {
  const layout = {};
  let count = 0;
  return (row) => {
    count++;
    const own = provenanceOf(row);
    if (own) return { ...own };
    const trace = traceOf(row);
    return {
      origin: undefined,
      start: 0,
      line: trace?.line ?? count,
      record: trace?.record ?? count,
      quoted: undefined,
      layout,
      context: trace?.context ?? settled.context,
      isCounted: trace?.line === undefined,
    };
  };
}
