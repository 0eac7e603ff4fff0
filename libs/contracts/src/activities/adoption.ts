import { z } from 'zod';
import { issuedCertificate } from '../model/decisions';
import { id } from '../model/fields';
import { participantStatus } from '../model/people';
import { newParticipant, newUser } from '../model/request-content';
import { operations } from '../operation';
import { change, functions, holder, read, serial } from './shapes';

/** Moving in from an earlier system. The CLI performs these directly, so their passwords never reach Temporal. */
export const adoptionActivities = {
  ...operations('read', 'identity', {
    surveyUsers: read(
      { usernames: z.array(z.string()) },
      z.object({
        participants: z.array(
          z.object({
            id,
            name: z.string(),
            shortName: z.string(),
            investorType: z.string(),
            status: participantStatus,
          }),
        ),
        users: z.array(
          z.object({ id, participantId: id, username: z.string(), email: z.string(), status: z.string() }),
        ),
      }),
    ),
  }),
  ...operations('read', 'certificate-authority', {
    surveyTokens: read(
      { tokenSerials: z.array(serial), serials: z.array(serial), keyFingerprints: z.array(z.string()) },
      z.object({
        tokens: z.array(z.object({ serial, status: z.string(), holderId: id.nullable() })),
        certificates: z.array(z.object({ serial, keyFingerprint: z.string(), userId: id })),
      }),
    ),
  }),
  ...operations('change', 'profiles', {
    adoptProfiles: change({
      members: z.array(z.object({ participantId: id, groupCode: z.string() })),
      profiles: z.array(z.object({ participantId: id, userId: id, username: z.string(), functions })),
    }),
  }),
  ...operations('change', 'certificate-authority', {
    adoptTokens: change({
      tokens: z.array(
        z.object({
          holder,
          tokenSerial: serial,
          model: z.string(),
          certificate: z.object({ pem: z.string(), issuer: z.string() }).nullable(),
        }),
      ),
    }),
  }),
  ...operations('change', 'identity', {
    adoptUsers: change({
      participants: z.array(newParticipant.extend({ id, letter: z.string(), status: participantStatus })),
      users: z.array(
        newUser.omit({ functions: true }).extend({
          id,
          participantId: id,
          username: z.string(),
          password: z.string(),
          admission: issuedCertificate.omit({ certificate: true, chain: true }).nullable(),
        }),
      ),
    }),
  }),
};
