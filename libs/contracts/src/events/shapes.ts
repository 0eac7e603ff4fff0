import { z } from 'zod';

export const none = z.strictObject({});
export const uuid = z.uuid();
/** Any year, unlike a time that a person gives: a certificate from an earlier system may never expire. */
export const time = z.iso.datetime({ offset: true });
export const texts = z.array(z.string());

export const beforeAndAfter = <S extends z.ZodType>(state: S) => ({ before: state, after: state });
