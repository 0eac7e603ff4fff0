import { z } from 'zod';
import { id, moment } from '../model/fields';
import { actor } from '../model/people';
import type { EventName } from './details';

/** A CloudEvent in its JSON format. Its subject is the Kafka key, so one subject's events stay in order. */
export const cloudEvent = z.object({
  specversion: z.literal('1.0'),
  id,
  source: z.string(),
  type: z.string(),
  subject: z.string(),
  time: moment,
  datacontenttype: z.literal('application/json'),
  /** The id of the HTTP call that led to it. */
  correlationid: z.string().optional(),
  data: z.object({
    summary: z.string(),
    clause: z.string().nullable(),
    actor: actor.nullable(),
    participantId: id.nullable(),
    userId: id.nullable(),
    requestId: id.nullable(),
    details: z.looseObject({}),
  }),
});
export type CloudEvent = z.output<typeof cloudEvent>;

export const eventType = (name: EventName) => `nross.${name}.v1`;
