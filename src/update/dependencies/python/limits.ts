// The dates and durations with which uv and pip are told to refuse young files.
import { sum } from '../../../support/collections.ts';
import type { Limit } from '../cutoff.ts';

const SECOND = 1000;
const [MINUTE, HOUR] = [60 * SECOND, 3600 * SECOND];
const [DAY, WEEK] = [24 * HOUR, 7 * 24 * HOUR];
const UNITS: [RegExp, number][] = [
  [/^(?:w|wks?|weeks?)$/, WEEK],
  [/^(?:d|days?)$/, DAY],
  [/^(?:h|hrs?|hours?)$/, HOUR],
  [/^(?:m|mins?|minutes?)$/, MINUTE],
  [/^(?:s|secs?|seconds?)$/, SECOND],
  [/^(?:ms|msecs?|millis?|milliseconds?)$/, 1],
];
const NUMBER = String.raw`\d+(?:[.,]\d+)?`;
const ISO_DURATION = new RegExp(`^P(?=.)((?:\\d+[WD])*)(?:T((?:${NUMBER}[HMS])+))?$`, 'i');
const AMOUNT = new RegExp(String.raw`(${NUMBER})\s*([a-z]+),?\s*`, 'gy');
const CLOCK = new RegExp(String.raw`(\d+):(\d\d):(${NUMBER})$`);
const MOMENT = new RegExp(
  [
    String.raw`^(\d{4})-?(\d\d)-?(\d\d)`,
    String.raw`(?:[T ](\d\d)(?::?(\d\d)(?::?(\d\d)(?:[.,]\d+)?)?)?`,
    String.raw`(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?(?:\[.+\])?)?$`,
  ].join(''),
  'i',
);

/** Undefined if the text is none. With no time zone, uv takes the whole of that local day, whatever the time. */
export function uvLimit(text: string): Limit | undefined {
  const moment = momentIn(text);
  if (!moment) {
    const age = durationIn(text.replace(/^[+-]| ago$/, ''));
    return age === undefined ? undefined : { age };
  }
  return { before: moment.hasZone ? moment.date.getTime() : moment.date.setHours(24, 0, 0, 0) };
}

/** Undefined if the text is none. For pip, a date alone is the start of that local day. */
export function pipLimit(text: string): Limit | undefined {
  const days = /^P(\d+)D$/.exec(text)?.[1];
  if (days) return { age: Number(days) * DAY };
  const moment = momentIn(text);
  return moment && { before: moment.date.getTime() };
}

function momentIn(text: string): { date: Date; hasZone: boolean } | undefined {
  const [, year, month, day, hour = '00', minute = '00', second = '00', utc, zoneHours, zoneMinutes = '00'] =
    MOMENT.exec(text) ?? [];
  const zone = zoneHours ? `${zoneHours}:${zoneMinutes}` : utc ? 'Z' : '';
  const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}${zone}`);
  return year && !Number.isNaN(date.getTime()) ? { date, hasZone: zone !== '' } : undefined;
}

/** `P1DT2H`, `1 day, 2 hours`, `1d2h` or `1 day 02:00:00`. Months and years have no fixed length, and uv refuses them. */
function durationIn(text: string): number | undefined {
  const iso = ISO_DURATION.exec(text);
  const words = iso ? iso.slice(1).join('').toLowerCase() : text.replace(CLOCK, '$1h$2m$3s');
  const parts = [...words.matchAll(AMOUNT)];
  const lengths = parts.map(
    ([, amount = '', unit = '']) =>
      Number(amount.replace(',', '.')) * (UNITS.find(([names]) => names.test(unit))?.[1] ?? Number.NaN),
  );
  const isWhole = words !== '' && parts.map(([part]) => part).join('') === words;
  return isWhole && !lengths.some(Number.isNaN) ? sum(lengths) : undefined;
}
