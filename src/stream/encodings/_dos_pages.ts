// The code pages of Excel's "CSV (MS-DOS)". The WHATWG standard lacks them, and so does every runtime.
import { textOfUnits } from "./units.ts";

/** What each has from 0x80 on. */
const UPPER_HALVES: Readonly<Record<string, string>> = {
  cp437: "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»" +
    "░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀" +
    "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0",
  cp850: "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»" +
    "░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀" +
    "ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0",
};

/** The name that a label such as `IBM850` or `437` stands for. */
export function dosPageName(label: string): string | undefined {
  const number = /^\s*(?:cp|ibm)?(437|850)\s*$/i.exec(label)?.[1];
  return number && `cp${number}`;
}

/** Gives nothing for any other encoding. */
export function dosPageDecoder(name: string): ((bytes: Uint8Array) => string) | undefined {
  const upperHalf = UPPER_HALVES[name];
  if (!upperHalf) return undefined;
  return (bytes) => {
    const units = new Uint16Array(bytes);
    for (let at = 0; at < units.length; at++) {
      if (units[at]! >= 0x80) units[at] = upperHalf.charCodeAt(units[at]! - 0x80);
    }
    return textOfUnits(units);
  };
}
