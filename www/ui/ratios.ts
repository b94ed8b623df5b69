// Power ratios as they are typed.
import { parseNumber } from "./format.ts";

export const RATIO_LIMITS = { min: 1e-4, max: 1e4 };
export const RATIO_RANGE_TEXT = `from ${RATIO_LIMITS.min} to ${RATIO_LIMITS.max}`;

/** A comma between two digits is a decimal comma, unless nothing else parts the numbers. */
export function parseRatios(text: string): number[] | undefined {
  const separator = /\S[\s:;]+\S/.test(text) ? /,?[\s:;]+/ : /,/;
  const ratios = text
    .trim()
    .split(separator)
    .filter(Boolean)
    .map((part) => parseNumber(part) ?? NaN);
  return ratios.every((ratio) => ratio >= RATIO_LIMITS.min && ratio <= RATIO_LIMITS.max) ? ratios : undefined;
}
