// Numbers and times as they are shown.
import { excessOf } from "./model/balances.js";

const formats = new Map();

export function number(value, roundingMode = "halfExpand") {
  const digits = Math.abs(value) >= 10 ? { maximumFractionDigits: 2 } : { maximumSignificantDigits: 4 };
  const key = `${roundingMode} ${Object.keys(digits)}`; // making a format takes far longer than using it
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en", { roundingMode, ...digits }));
  return formats.get(key).format(value);
}

// A load is rounded up, so that it still fits when it is typed in as the cycle time.
export const atLeast = (value) => number(value, "ceil");

export const percent = (share) => `${(100 * share).toFixed(share > 0 && share < 0.01 ? 3 : 1)}%`;

// Against a cycle time that is not kept, it would flatter.
export const efficiency = (balance) => (excessOf(balance) ? "overloaded" : percent(balance.metrics.efficiency));

export const counted = (count, noun, plural = `${noun}s`) => `${number(count)} ${count === 1 ? noun : plural}`;

export const people = (count) => counted(count, "person", "people");

export const timeIn = (line, value) => atLeast(value) + (line.time_unit ? ` ${line.time_unit}` : "");

export const withUnit = (title, line) => (line.time_unit ? `${title} (${line.time_unit})` : title);

export const joined = (...parts) => parts.flat().filter(Boolean).join(" · ");

export const when = (moment) =>
  new Date(moment).toLocaleString([], { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" });
