import { officerRoles } from '@nross/policy';
import { z } from 'zod';
import {
  certificateSerial,
  distinct,
  id,
  line,
  listQuery,
  moment,
  nothing,
  pageOf,
  paragraph,
  tokenSerial,
} from '../model/fields';
import {
  auditEntry,
  certificate,
  custodyEntry,
  group,
  notification,
  nrossFunction,
  profile,
  token,
} from '../model/registries';
import { endpointsOf } from '../operation';
import { administrators } from './readers';

export const profileEndpoints = endpointsOf('profiles', {
  listGroups: {
    route: 'GET /groups',
    summary: 'The catalogue of functions, and the group profiles: all for BTr, its own for a participant',
    permission: 'user',
    input: nothing,
    output: z.object({
      groups: z.array(group),
      functions: z.array(nrossFunction),
      investorTypes: z
        .array(z.object({ code: z.string(), name: z.string() }))
        .optional()
        .describe('What a participant can be'),
    }),
  },
  getProfile: {
    route: 'GET /users/{userId}/profile',
    summary: 'An individual profile: your own, or one that you administer',
    permission: 'user',
    input: z.strictObject({ userId: id }),
    output: profile,
  },
});

export const authorityEndpoints = endpointsOf('certificate-authority', {
  listCertificates: {
    route: 'GET /certificates',
    summary: 'The registry of certificates',
    permission: administrators,
    input: listQuery(['notBefore', 'notAfter', 'username', 'participant'], 'desc').extend({
      participantId: id.optional(),
      userId: id.optional(),
      status: certificate.shape.status.optional(),
    }),
    output: pageOf(certificate),
  },
  getCertificate: {
    route: 'GET /certificates/{serial}',
    summary: 'One certificate, with its chain',
    permission: administrators,
    input: z.strictObject({ serial: certificateSerial }),
    output: z.object({ ...certificate.shape, pem: z.string(), chain: z.array(z.string()) }),
  },
  listTokens: {
    route: 'GET /tokens',
    summary: 'The registry of tokens',
    permission: administrators,
    input: listQuery(['serial', 'status', 'holder', 'participant']).extend({
      participantId: id.optional(),
      holderId: id.optional(),
      status: token.shape.status.optional(),
    }),
    output: pageOf(token),
  },
  getToken: {
    route: 'GET /tokens/{serial}',
    summary: 'One token, with its custody history',
    permission: administrators,
    input: z.strictObject({ serial: tokenSerial }),
    output: z.object({ ...token.shape, custody: z.array(custodyEntry) }),
  },
  stockTokens: {
    route: 'POST /tokens',
    summary: 'Take delivered tokens into stock',
    permission: ['system-administrator'],
    creates: true,
    input: z.strictObject({ model: line(60), serials: distinct(z.array(tokenSerial).min(1).max(1000)) }),
    output: z.object({ added: z.int() }),
  },
  writeOffToken: {
    route: 'POST /tokens/{serial}/write-off',
    summary: 'Take a token that has no live certificate out of use, for good',
    permission: ['system-administrator'],
    input: z.strictObject({
      serial: tokenSerial,
      status: z.enum(['lost', 'damaged', 'retired']),
      note: paragraph,
    }),
    output: token,
  },
  beginPersonalisation: {
    route: 'POST /personalisations',
    summary: 'Before an issue: note that the certificate for this key will have to be put on its token',
    permission: ['system-administrator'],
    input: z.strictObject({ csr: z.string().min(1).max(16_384) }),
    output: nothing,
  },
  listPersonalisations: {
    route: 'GET /personalisations',
    summary:
      'The certificates whose personalisation was begun and not finished, and that await their hand-over',
    permission: ['system-administrator'],
    input: nothing,
    output: z.object({ items: z.array(z.object({ ...certificate.shape, requestId: id.nullable() })) }),
  },
  finishPersonalisation: {
    route: 'POST /personalisations/{serial}/finish',
    summary: 'Record that a certificate is on its token, and that both passwords are written down',
    permission: ['system-administrator'],
    input: z.strictObject({ serial: certificateSerial }),
    output: nothing,
  },
});

export const auditEndpoints = endpointsOf('audit', {
  listAuditEntries: {
    route: 'GET /audit',
    summary: 'The audit log',
    permission: officerRoles,
    input: listQuery(['at', 'position'], 'desc').extend({
      type: line(60).optional(),
      participantId: id.optional(),
      userId: id.optional(),
      requestId: id.optional(),
      actorId: id.optional(),
      from: moment.optional(),
      until: moment.optional(),
    }),
    output: pageOf(auditEntry),
  },
});

export const notificationEndpoints = endpointsOf('notifications', {
  listNotifications: {
    route: 'GET /notifications',
    summary: 'Your inbox',
    permission: 'user',
    input: listQuery(['at'], 'desc').extend({ status: z.enum(['unread', 'read']).optional() }),
    output: pageOf(notification).extend({ unread: z.int() }),
  },
  markNotificationsRead: {
    route: 'POST /notifications/read',
    summary: 'Mark some of your notifications as read, or all of them',
    permission: 'user',
    input: z.strictObject({ ids: z.array(id).max(500).optional() }),
    output: nothing,
  },
});
