const clocks = new Map<string, Intl.DateTimeFormat>();

/** Formats a time as "2027-03-01 09:30" in the given time zone. */
export function formatTime(time: Date | string, timeZone: string): string {
  const clock =
    clocks.get(timeZone) ?? new Intl.DateTimeFormat('sv', { dateStyle: 'short', timeStyle: 'short', timeZone });
  clocks.set(timeZone, clock);
  return clock.format(new Date(time));
}
