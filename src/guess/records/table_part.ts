import type { RowSettings } from "../../core/rows/options.ts";
import type { PartSettings } from "../../core/tokens/text_input.ts";
import type { TableFacts } from "../tables/givens.ts";
import type { Labeller } from "../tables/labeller.ts";

/** What the stages that label rows settle. */
export interface SettledTable {
  labeller?: Pick<Labeller<unknown>, "body">;
}

/** The settings of a part of a file. */
export type TablePart = PartSettings & {
  readonly known?: RowSettings["known"] & { readonly table?: TableFacts | undefined } | undefined;
};
