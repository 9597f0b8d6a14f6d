// The syntax tree of an Effect schema. Its JSON Schema describes the value as JSON, which is not what
// it validates: there a date is text, and an optional key takes `null`.

import { type Level, levelOfType } from "./_level.ts";

/** Which members are present depends on `_tag`. */
export interface EffectNode {
  readonly _tag: string;
  /** The steps from the decoded value to the input. */
  readonly encoding?: readonly { readonly to: EffectNode }[];
  readonly context?: { readonly isOptional: boolean };
  readonly annotations?: { readonly representation?: { readonly id: string } };
  readonly propertySignatures?: readonly {
    readonly name: PropertyKey;
    readonly type: EffectNode;
  }[];
  readonly types?: readonly EffectNode[];
  readonly literal?: unknown;
  readonly enums?: readonly (readonly [name: string, value: unknown])[];
  thunk?(): EffectNode;
}

export function levelOfEffect(decoded: EffectNode): Level<EffectNode> {
  const node = inputOf(decoded);
  if (node.annotations?.representation?.id === "effect/schema/Date") return { kinds: ["date"] };
  switch (node._tag) {
    case "Objects": {
      const members = node.propertySignatures!.map(({ name, type }) => {
        const presence = inputOf(type).context?.isOptional ? "optional" : "required";
        return { key: String(name), schema: type, presence } as const;
      });
      return { members };
    }
    case "Union":
      return { anyOf: node.types };
    case "Suspend":
      return { allOf: [node.thunk!()] };
    case "Literal":
      return { values: [node.literal] };
    case "Enum":
      return { values: node.enums!.map(([, value]) => value) };
    default:
      return levelOfType(node._tag.toLowerCase());
  }
}

function inputOf(node: EffectNode): EffectNode {
  const last = node.encoding?.at(-1);
  return last ? inputOf(last.to) : node;
}
