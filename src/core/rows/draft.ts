import type { Converter } from "../../stream/stages/converter.ts";
import type { Issue } from "../issues/csv_error.ts";
import type { Settled } from "../settled.ts";
import { type Provenance, ProvenanceField } from "./provenance.ts";
import { type Shape, Unpacker } from "./shape.ts";
import { tracker } from "./tracker.ts";

/** A row between two converters. It is taken apart, so that each can change it in place. */
export interface Draft {
  cells: unknown[];
  shape: Shape;
  readonly provenance: Provenance;
  /** In an import: the issues for which the row is rejected. They are told to nobody else. */
  faults?: Issue[] | undefined;
}

export function addFault(row: Draft, fault: Issue): void {
  row.faults ??= [];
  row.faults.push(fault);
}

/** The row that the caller gets. */
export function finish({ cells, shape, provenance }: Draft): object {
  return new ProvenanceField(shape.build(cells), provenance);
}

/** The last converter of each stage that gives rows. */
export const finishRows: Converter<Draft, object> = (emit) => ({
  push: (draft) => emit(finish(draft)),
});

/** The first converter of each stage that takes rows. `check` throws for one of the wrong kind. */
export function draftRows(check: (row: object) => void): Converter<object, Draft> {
  return (emit, _next, settled: Settled) => {
    const track = tracker(settled);
    const unpacker = new Unpacker();
    return {
      push(row) {
        check(row);
        const provenance = track(row);
        const order = provenance.layout.names ?? provenance.context?.names;
        const [cells, shape] = unpacker.unpack(row, order);
        emit({ cells, shape, provenance });
      },
    };
  };
}
