import { actingOfficerRoles, admissionStates, officerRoles, tokenResetRoles } from '@nross/policy';
import { z } from 'zod';
import { date, functionCode, id, line, listQuery, nothing, pageOf, paragraph } from '../model/fields';
import {
  businessWeek,
  participant,
  participantStatus,
  role,
  session,
  specialDay,
  user,
} from '../model/people';
import { readiness } from '../model/readiness';
import { passwordChallenge, passwordReport, passwordRules, resetPermit } from '../model/token-passwords';
import { endpointsOf } from '../operation';
import { administrators } from './readers';

const password = z.string().min(1, 'This is required.').max(256);

export const accessEndpoints = endpointsOf('gateway', {
  getOpenApi: {
    route: 'GET /openapi.json',
    summary: 'This document',
    permission: 'anyone',
    input: nothing,
    output: z.looseObject({}),
  },
  getInstallation: {
    route: 'GET /installation',
    summary:
      'Whether this is a sandbox, where a desk’s workstation software listens, and the password settings',
    permission: 'anyone',
    input: nothing,
    output: z.object({
      sandbox: z.boolean(),
      workstationUrl: z.string(),
      passwords: passwordRules.optional(),
    }),
  },
  checkToken: {
    route: 'GET /token',
    summary: 'Whether the e-token on this connection may log in, and whose it is',
    permission: 'anyone',
    input: nothing,
    output: z.object({ name: z.string(), participantName: z.string(), firstLogin: z.boolean() }),
  },
  logIn: {
    route: 'POST /session',
    summary: 'Log in with the e-token on this connection, a username and a password',
    permission: 'anyone',
    input: z.strictObject({ username: line(60).toLowerCase(), password }),
    output: session,
  },
  logOut: {
    route: 'DELETE /session',
    summary: 'Log out',
    permission: 'anyone',
    input: nothing,
    output: nothing,
  },
  changePassword: {
    route: 'PUT /session/password',
    summary: 'Replace your application password, which ends your other sessions',
    permission: 'session',
    input: z.strictObject({
      currentPassword: password,
      newPassword: password,
      report: passwordReport
        .optional()
        .describe('About the new password. Required if the session has `tokenPassword`'),
    }),
    output: session,
  },
  recordTokenReset: {
    route: 'POST /token-resets',
    summary:
      'For a desk: use up a permit, which records the reset of an e-token’s password and tells its user',
    permission: 'anyone',
    input: z.strictObject(resetPermit.shape),
    output: nothing,
  },
  decideAccess: {
    route: 'GET /access/{function}',
    summary:
      'May this session use this function now? Answers 200, 401 or 403, as nginx’s auth_request expects',
    permission: 'user',
    input: z.object({ function: functionCode }),
    output: z.object({ function: z.string(), username: z.string(), participantId: id }),
  },
});

export const identityEndpoints = endpointsOf('identity', {
  getSession: {
    route: 'GET /session',
    summary: 'Who is logged in',
    permission: 'session',
    input: nothing,
    output: session,
  },
  challengeToken: {
    route: 'POST /session/token-password/challenge',
    summary: 'What your e-token must sign, to report its password',
    permission: 'session',
    input: nothing,
    output: passwordChallenge,
  },
  reportTokenPassword: {
    route: 'PUT /session/token-password',
    summary:
      'Hand in your e-token’s report that its password is your own, and differs from your application password',
    permission: 'session',
    input: z.strictObject({ applicationPassword: password, report: passwordReport }),
    output: session,
  },
  permitTokenReset: {
    route: 'POST /users/{userId}/token-reset-permits',
    summary: 'Get a permit for your desk to reset this user’s e-token password, good for two minutes',
    permission: tokenResetRoles,
    input: z.strictObject({ userId: id }),
    output: resetPermit,
  },
  listParticipants: {
    route: 'GET /participants',
    summary: 'List participants',
    permission: administrators,
    input: listQuery(['name', 'shortName', 'investorType', 'status']).extend({
      status: participantStatus.optional(),
    }),
    output: pageOf(participant),
  },
  getParticipant: {
    route: 'GET /participants/{participantId}',
    summary: 'One participant',
    permission: administrators,
    input: z.strictObject({ participantId: id }),
    output: participant,
  },
  listUsers: {
    route: 'GET /users',
    summary: 'List users, with the state of their passwords and certificates',
    permission: administrators,
    input: listQuery(['name', 'username', 'participant', 'expiry']).extend({
      participantId: id.optional(),
      role: role.optional(),
      status: user.shape.status.optional(),
      certificate: z.enum(admissionStates).optional(),
    }),
    output: pageOf(user),
  },
  getUser: {
    route: 'GET /users/{userId}',
    summary: 'One user',
    permission: administrators,
    input: z.strictObject({ userId: id }),
    output: user,
  },
  getReadiness: {
    route: 'GET /readiness',
    summary: 'How many holders of each BTr role can log in, and whether a recovery secret is in force',
    permission: officerRoles,
    input: nothing,
    output: readiness,
  },
  answerProposal: {
    route: 'POST /custodian-proposals/{proposalId}/answers',
    summary: 'Confirm a proposed recovery secret, or stop it',
    permission: actingOfficerRoles,
    input: z.strictObject({ proposalId: id, answer: z.enum(['confirm', 'stop']) }),
    output: readiness,
  },
  separateAccount: {
    route: 'POST /users/{userId}/separate',
    summary: 'Take back the finding that this account and others are one person’s',
    permission: ['approving-officer'],
    input: z.strictObject({ userId: id, reason: paragraph }),
    output: nothing,
  },
  getCalendar: {
    route: 'GET /calendar',
    summary: 'The business week, and a year’s holidays, closures and extensions',
    permission: 'user',
    input: z.strictObject({ year: z.coerce.number<number>().int().min(2000).max(2199) }),
    output: z.object({ week: businessWeek, days: z.array(specialDay) }),
  },
  setCalendarDay: {
    route: 'PUT /calendar/{date}',
    summary: 'Close a day, or give it hours of its own',
    permission: ['approving-officer'],
    input: specialDay.extend({
      confirmed: z
        .boolean()
        .optional()
        .describe('Send false to be refused if the date has passed, or is a special day already'),
    }),
    output: specialDay,
  },
  clearCalendarDay: {
    route: 'DELETE /calendar/{date}',
    summary: 'Make a day an ordinary one',
    permission: ['approving-officer'],
    input: z.strictObject({ date }),
    output: nothing,
  },
});
