import { passwordStates, tokenPasswordStates } from '@nross/policy';
import { z } from 'zod';
import { holder } from './activities/shapes';
import { api } from './api';
import { functionCode, id, line, moment, nothing, tokenSerial } from './model/fields';
import { actor, connection, participant, principal, role, session, specialDay, user } from './model/people';
import { readiness } from './model/readiness';
import { profile } from './model/registries';
import { operations, type ServiceName } from './operation';

const lookup = <I extends z.ZodRawShape, O extends z.ZodType>(
  callers: ServiceName[],
  input: I,
  output: O,
) => ({
  callers,
  input: z.object(input),
  output,
});

/** Which issuing CA. The current one by default. */
const generation = { number: z.int().optional() };
const names = z.array(z.string());
const sessionToken = z.string();
const base64 = z.object({ base64: z.string() });

export const lookups = {
  ...operations('lookup', 'identity', {
    recogniseToken: lookup(['gateway'], { connection }, api.checkToken.output),
    openSession: lookup(
      ['gateway'],
      { connection, ...api.logIn.input.shape },
      z.object({ sessionToken, session }),
    ),
    closeSession: lookup(['gateway'], { sessionToken }, nothing),
    authenticate: lookup(
      ['gateway'],
      { connection, sessionToken: sessionToken.optional(), background: z.boolean() },
      z.object({
        principal,
        password: z.enum(passwordStates),
        tokenPassword: z.enum(tokenPasswordStates).optional(),
        withinHours: z.boolean(),
      }),
    ),
    replacePassword: lookup(['gateway'], { sessionToken, ...api.changePassword.input.shape }, session),
    usePermit: lookup(['gateway'], api.recordTokenReset.input.shape, nothing),

    findRoll: lookup(
      ['requests'],
      { participantId: id },
      z.object({ participant, users: z.array(user) }).nullable(),
    ),
    /** BTr's officers, and the Participant Admins and signatories of those of these participants that have access. */
    listStaff: lookup(['requests'], { participantIds: z.array(id) }, z.array(user)),
    findParticipant: lookup(
      ['requests', 'certificate-authority'],
      { participantId: id },
      participant.nullable(),
    ),
    findUser: lookup(
      ['requests', 'certificate-authority'],
      { userId: id },
      z
        .object({
          user,
          passwordKnownTo: id.nullable(),
          tokenPasswordKnownTo: id.nullable(),
          /** Whether they have logged in with their present certificate. */
          certificateUsed: z.boolean().optional(),
        })
        .nullable(),
    ),
    isShortNameTaken: lookup(['requests'], { shortName: z.string() }, z.boolean()),
    findParticipantsNamed: lookup(['requests'], { name: z.string() }, z.array(participant)),
    /** `userId` may be that of a user who is still to be created. */
    joinAccounts: lookup(
      ['requests'],
      { userId: id, name: z.string(), otherUserId: id, requestId: id.nullable(), actor },
      nothing,
    ),
    listSpecialDays: lookup(['requests'], { year: z.int() }, z.array(specialDay)),
    listRecipients: lookup(
      ['notifications'],
      {
        participantId: id.nullable(),
        roles: z.array(role),
        userIds: z.array(id),
        evenIfRemoved: z.boolean().optional(),
      },
      z.array(z.object({ id, email: z.string() })),
    ),
    /** The password goes straight to the officer. The workflow sees only its id, and puts it into effect. */
    preparePassword: lookup(
      ['requests'],
      { userId: id },
      z.object({ passwordId: id, username: z.string(), password: z.string() }),
    ),
    /** A direct call, so that a report blocks access even while Temporal is down. */
    blockCertificates: lookup(
      ['requests'],
      {
        /** Whichever certificate these users have now. `serials` is for replicas of the first release. */
        userIds: z.array(id).default([]),
        serials: z.array(z.string()),
        leaving: z.boolean().default(false),
        requestId: id,
        actor,
      },
      z.object({ blocked: z.array(z.object({ userId: id, tokenSerial: z.string() })).optional() }),
    ),
    /** After a false alarm. The block stays for the reports of the requests in `except`. */
    unblockUser: lookup(['requests'], { userId: id, except: z.array(id), requestId: id, actor }, nothing),
  }),
  // No service may call these. Only a command that holds the data folder performs them.
  ...operations('lookup', 'identity', {
    /** Founding has ended, so a role that is short from now on is worth a warning. */
    watchRoles: lookup([], {}, nothing),
    findReadiness: lookup([], {}, readiness),
    /** Stored records that today's rules would refuse or warn of, each by its name. */
    findIrregularities: lookup(
      [],
      {},
      z.object({ actingAuditors: names, withoutAdmin: names, withoutSignatory: names, sharedNames: names }),
    ),
    isRecoverySecret: lookup([], { secret: z.string() }, z.boolean()),
    /** Unless it is `vouched` for, the secret waits for the officers. */
    setRecoverySecret: lookup(
      [],
      { custodian: line(), secret: z.string(), vouched: z.boolean(), actor: actor.nullable() },
      z.object({ inForceAt: moment }),
    ),
    noteRecovery: lookup(
      [],
      { stage: z.enum(['begun', 'completed', 'refused']), summary: z.string(), userId: id.nullable(), actor },
      nothing,
    ),
  }),
  ...operations('lookup', 'certificate-authority', {
    /** Refuses unless the officer may be given a certificate on this token. Returns the one that she has now. */
    readyToken: lookup(
      [],
      { holder, tokenSerial, actor },
      z.object({ serial: z.string(), tokenSerial: z.string() }).nullable(),
    ),
  }),
  ...operations('lookup', 'requests', {
    /** Ends the officer's open requests about her certificate, which would revoke the one that she is about to get. */
    makeWayForRecovery: lookup([], { userId: id, reason: z.string(), actor }, nothing),
  }),
  ...operations('lookup', 'profiles', {
    holdsFunction: lookup(['gateway'], { userId: id, function: functionCode }, z.boolean()),
    findGroups: lookup(['requests'], {}, api.listGroups.output),
    findProfiles: lookup(['requests'], { participantId: id }, z.array(profile)),
    findProfile: lookup(['requests'], { userId: id }, profile.nullable()),
  }),
  ...operations('lookup', 'certificate-authority', {
    getAuthorityCertificate: lookup(['gateway'], generation, base64),
    /** Ours, and the earlier system's: the certificate of each, as PEM. */
    listIssuers: lookup(['gateway'], {}, z.array(z.string())),
    /** The gateway's certificate is signed before any service runs, so the responder learns of it here. */
    registerGatewayCertificate: lookup(['gateway'], { pem: z.string() }, nothing),
    getCrl: lookup(['gateway'], generation, base64),
    answerOcsp: lookup(['gateway'], base64.shape, base64.extend({ thisUpdate: moment, nextUpdate: moment })),
  }),
};
