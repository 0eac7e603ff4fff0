import { z } from 'zod';
import { id, nothing } from '../model/fields';
import { actor } from '../model/people';
import { newUser } from '../model/request-content';

/** Why a change is made, and by whom. The actor is null when a clock or the installation acts. */
export const cause = z.object({ requestId: id.nullable(), actor: actor.nullable() });
export type Cause = z.output<typeof cause>;

export const read = <I extends z.ZodRawShape, O extends z.ZodType>(input: I, output: O) => ({
  input: z.object(input),
  output,
});
export const returning = <I extends z.ZodRawShape, O extends z.ZodType>(input: I, output: O) =>
  read({ ...input, cause }, output);
export const change = <I extends z.ZodRawShape>(input: I) => returning(input, nothing);

export const serial = z.string();
export const functions = z.array(z.string());

export const holder = z.object({
  userId: id,
  username: z.string(),
  ...newUser.pick({ givenName: true, middleName: true, familyName: true }).shape,
  participantId: id,
  participantName: z.string(),
});
export type Holder = z.output<typeof holder>;
