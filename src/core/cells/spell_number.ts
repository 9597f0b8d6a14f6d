const PLAIN = /^(-?)(\d+)\.?(\d+)?(?:e(.+))?$/;

/**
 * A number, or its plain spelling, with no exponent. With `decimals`, its shortest spelling is rounded
 * half away from zero.
 */
export function spellOut(value: number | bigint | string, decimals?: number): string {
  const shortest = `${value}`;
  const [, sign, whole, fraction = "", power] = PLAIN.exec(shortest) ?? [];
  if (!whole) return shortest;
  const hasItsPlaces = decimals === undefined || decimals === fraction.length;
  if (!power && hasItsPlaces) return shortest;
  const digits = whole + fraction;
  const point = whole.length + Number(power ?? 0);
  const places = decimals ?? Math.max(0, digits.length - point);
  const kept = point + places;
  const head = digits.slice(0, Math.max(0, kept)).padEnd(kept, "0");
  const roundsUp = digits.charAt(kept) >= "5";
  const rounded = (roundsUp ? `${BigInt(head) + 1n}` : head).padStart(places + 1, "0");
  const text = places > 0 ? `${rounded.slice(0, -places)}.${rounded.slice(-places)}` : rounded;
  return /[1-9]/.test(text) ? sign + text : text;
}
