import { nameOfZone } from '@nross/policy';
import { DateTime, Settings } from 'luxon';

Settings.defaultZone = 'Asia/Manila';
Settings.defaultLocale = 'en-US';

/** Every time is shown, and read, in the registry's zone, whatever this computer's is. */
export function adoptTimeZone(zone: string): void {
  Settings.defaultZone = zone;
}

export const zoneName = () => nameOfZone(Settings.defaultZone.name);

const format = (pattern: string) => (iso: string) => DateTime.fromISO(iso).toFormat(pattern);

export const dayOf = format('d\u00a0MMM\u00a0yyyy');
export const shortDayOf = format('d\u00a0MMM');
export const longDayOf = format('cccc d MMMM yyyy');
export const dateOf = format('yyyy-MM-dd');
export const clockOf = format('HH:mm');
/** For a column whose heading names the zone. */
export const timeOf = format('d\u00a0MMM\u00a0yyyy, HH:mm');
export const fullTimeOf = (iso: string) => `${timeOf(iso)} ${zoneName()}`;
export const today = () => dateOf(new Date().toISOString());

/** To and from the value of a `datetime-local` input. */
export const toInput = format("yyyy-MM-dd'T'HH:mm");
export const fromInput = (value: string) => DateTime.fromISO(value).toISO() ?? '';
