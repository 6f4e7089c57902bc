// Formats numbers, times and dates as the page shows them.
import { cycleTimeExcess } from "./model/balances.js";
import { timeUnitsPerHour } from "./model/lines.js";

/** The names of the layouts. A straight line goes without saying. */
export const LAYOUT_LABELS = { u: "U-line", two_sided: "two-sided" };

// Making a number format takes far longer than using it, so each one is kept.
const numberFormats = new Map();

/** Format a number with up to two decimals, or with up to four significant digits if it is below 10. */
export function formatNumber(value, roundingMode = "halfExpand") {
  const isLarge = Math.abs(value) >= 10;
  const key = `${roundingMode} ${isLarge}`;
  if (!numberFormats.has(key)) {
    const digits = isLarge ? { maximumFractionDigits: 2 } : { maximumSignificantDigits: 4 };
    numberFormats.set(key, new Intl.NumberFormat("en", { roundingMode, ...digits }));
  }
  return numberFormats.get(key).format(value);
}

/** Format a number rounded up, so that a load still fits when the user types the figure in as the cycle time. */
export function formatRoundedUp(value) {
  return formatNumber(value, "ceil");
}

/** Format a time rounded up, followed by the line's unit if it has one. */
export function formatTime(line, time) {
  const figure = formatRoundedUp(time);
  return line.time_unit ? `${figure} ${line.time_unit}` : figure;
}

/** Format the units per hour that a cycle time gives, rounded down. The line's unit of time must be a known one. */
export function formatHourlyOutput(line, cycleTime) {
  return formatNumber(timeUnitsPerHour(line) / cycleTime, "floor");
}

/** Format a fraction as a percentage, with more decimals below 1%. */
export function formatPercent(fraction) {
  const decimals = fraction > 0 && fraction < 0.01 ? 3 : 1;
  return `${(100 * fraction).toFixed(decimals)}%`;
}

/** Format a balance's efficiency. If it exceeds its cycle time, say so, because the figure would flatter it. */
export function formatEfficiency(balance) {
  return cycleTimeExcess(balance) ? "overloaded" : formatPercent(balance.metrics.efficiency);
}

/** Format a count with its noun, as in "1 task" or "3 tasks". */
export function formatCount(count, singular, plural = `${singular}s`) {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}

/** Format a headcount, as in "1 person" or "3 people". */
export function formatPeople(count) {
  return formatCount(count, "person", "people");
}

/** Format a timestamp as a day and a time of day, in the user's locale. */
export function formatDate(timestamp) {
  return new Date(timestamp).toLocaleString([], { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" });
}

/** Return a title followed by the line's unit of time in brackets, if the line has one. */
export function titleWithUnit(title, line) {
  return line.time_unit ? `${title} (${line.time_unit})` : title;
}

/** Join texts, or lists of texts, with middle dots. Falsy ones are left out. */
export function joinWithDots(...parts) {
  return parts.flat().filter(Boolean).join(" · ");
}
