const clocks = new Map<string, Intl.DateTimeFormat>();

/** Formats a time as "2027-03-01 09:30" in the given time zone. */
export function formatTime(time: Date | string, timeZone: string): string {
  const clock =
    clocks.get(timeZone) ?? new Intl.DateTimeFormat('sv', { dateStyle: 'short', timeStyle: 'short', timeZone });
  clocks.set(timeZone, clock);
  return clock.format(new Date(time));
}

const zonedClocks = new Map<string, Intl.DateTimeFormat>();

/** "2027-03-01T09:30:00.000+01:00": an RFC 3339 time on the clocks of a time zone. In UTC it ends in Z. */
export function zonedTime(time: Date | string, timeZone: string): string {
  const clock =
    zonedClocks.get(timeZone) ?? new Intl.DateTimeFormat('sv', { dateStyle: 'short', timeStyle: 'medium', timeZone });
  zonedClocks.set(timeZone, clock);
  const moment = new Date(time);
  const local = clock.format(moment).replace(' ', 'T') + moment.toISOString().slice(19, 23);
  const offset = Date.parse(`${local}Z`) - moment.getTime();
  if (offset === 0) return `${local}Z`;
  return local + (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
}
