import { api, apiPrefix, type DeskCheck } from '@nross/contracts';
import { fullName } from '@nross/policy';
import type { TokenInfo } from '@nross/token';
import type { FastifyInstance } from 'fastify';
import { X509Certificate } from 'node:crypto';
import type { DeskCalls } from './desk-calls';
import { probe, type Probed } from './gateway-probe';
import { jsonOf } from './relay';
import type { WorkstationSettings } from './settings';

type Finding = Omit<DeskCheck, 'about'>;
const good = (found: string): Finding => ({ state: 'good', found });
const bad = (found: string, remedy: string): Finding => ({ state: 'bad', found, remedy });
const unknown = (found: string): Finding => ({ state: 'unknown', found });

/** What a desk needs before its user can log in, each with its remedy. */
export function deskChecks(server: FastifyInstance, settings: WorkstationSettings): DeskCalls {
  const { tokens, gateway } = settings;
  // A page cannot read another site's permission. A call from the console shows that the browser gave it.
  const browsers = new Set<string | undefined>();
  server.addHook('onRequest', ({ headers }, _, done) => {
    if (headers.origin === new URL(gateway.url).origin) browsers.add(headers['user-agent']);
    done();
  });

  return {
    async checkDesk(_, { headers }) {
      const [inserted, answer] = await Promise.all([
        tokens.list().catch((error: unknown) => (error as Error).message),
        probe(`${gateway.url}${apiPrefix}/installation`, { ca: gateway.ca }),
      ]);
      const root = firstCertificate(gateway.ca);
      const checks: DeskCheck[] = [
        { about: 'library', ...ofLibrary(inserted, settings) },
        { about: 'token', ...ofTokens(inserted) },
        { about: 'root', ...ofRoot(root, answer) },
        { about: 'gateway', ...ofGateway(answer, settings) },
        { about: 'permission', ...ofPermission(browsers.has(headers['user-agent']), settings) },
      ];
      return { checks, console: tokens.driver.hardware ? gateway.url : '', root: root?.toString() ?? '' };
    },
  };
}

function firstCertificate(pem: string): X509Certificate | undefined {
  try {
    return new X509Certificate(pem);
  } catch {
    return undefined;
  }
}

function ofLibrary(inserted: TokenInfo[] | string, { tokens, library }: WorkstationSettings): Finding {
  if (typeof inserted === 'string')
    return bad(
      inserted,
      'Install the token vendor’s 64-bit software, choose its library in the settings, and start this program again.',
    );
  return good(
    tokens.driver.hardware ? `${library ?? 'The library'} is loaded.` : 'Software tokens need no library.',
  );
}

function ofTokens(inserted: TokenInfo[] | string): Finding {
  if (typeof inserted === 'string') return unknown('Tokens cannot be read without the library.');
  const findings = inserted.map(ofToken);
  const usable = findings.filter(({ state }) => state === 'good');
  if (usable.length > 3) return good(`${usable.length} e-tokens are ready.`);
  if (usable.length > 0) return good(usable.map(({ found }) => found).join(' '));
  return (
    findings[0] ??
    bad(
      'No e-token is inserted.',
      'Insert it. If it is in, try another USB port, and see that the vendor’s software lists it.',
    )
  );
}

function ofToken({ serial, holder, damaged, locked, certificateExpiresAt }: TokenInfo): Finding {
  if (damaged)
    return bad(
      `Token ${serial} cannot be read.`,
      'Insert it again. If that does not help, tell your Participant Admin.',
    );
  if (!holder)
    return bad(`Token ${serial} holds no certificate.`, 'Insert the e-token that BTr issued to you.');
  const whose = `The e-token of ${fullName(holder)} (${serial})`;
  if (locked) return bad(`${whose} is locked.`, 'Ask your Participant Admin to reset its password.');
  if (certificateExpiresAt && certificateExpiresAt < new Date())
    return bad(`${whose} has an expired certificate.`, 'Ask your Participant Admin to request a new one.');
  return good(`${whose} is inserted.`);
}

function ofRoot(root: X509Certificate | undefined, answer: Probed): Finding {
  const remedy = 'Ask BTr for the present root’s fingerprint, and set this desk up again with that root.';
  if (!root) return bad('What was given as the root is not a certificate in PEM form.', remedy);
  const fingerprint = `Its SHA-256 fingerprint is ${root.fingerprint256}.`;
  if (new Date(root.validTo) < new Date()) return bad(`The root has expired. ${fingerprint}`, remedy);
  if (!('failure' in answer))
    return good(`This program trusts the gateway. The root’s SHA-256 fingerprint is ${root.fingerprint256}.`);
  return answer.untrusted
    ? bad(
        `The gateway’s certificate does not come from this root. ${fingerprint}`,
        `Do not log in. ${remedy}`,
      )
    : unknown(`The root cannot be tried until the gateway answers. ${fingerprint}`);
}

function ofGateway(answer: Probed, { gateway: { url }, port, tokens }: WorkstationSettings): Finding {
  const remedy =
    'Compare the address with your kit’s, and ask your network’s staff whether this computer may reach it without a proxy.';
  if ('failure' in answer)
    return answer.untrusted
      ? unknown(`Something answers at ${url}, but cannot be trusted.`)
      : bad(`${url} cannot be reached: ${answer.failure}.`, remedy);
  if (answer.status !== 200)
    return bad(
      `${url} answers with status ${answer.status}.`,
      'Check again shortly, and tell BTr if it goes on.',
    );
  const expected = workstationPortIn(answer.body);
  if (!expected) return bad(`What answers at ${url} is not an NRoSS gateway.`, remedy);
  return tokens.driver.hardware && expected !== port
    ? bad(
        `The console looks for this program on port ${expected}, and it is on ${port}.`,
        `Start it with --port ${expected}.`,
      )
    : good(`${url} answers.`);
}

function workstationPortIn(body: Buffer): number | undefined {
  try {
    return Number(new URL(api.getInstallation.output.parse(jsonOf(body)).workstationUrl).port || 80);
  } catch {
    return undefined;
  }
}

function ofPermission(called: boolean, { tokens }: WorkstationSettings): Finding {
  if (!tokens.driver.hardware)
    return good('With software tokens the console comes through this program, and needs none.');
  if (called) return good('The console has reached this program from this browser.');
  return {
    ...unknown('The console has not yet reached this program from this browser.'),
    remedy:
      'With your e-token inserted, try it from the console. If the browser asks whether the site may reach this device, choose Allow.',
  };
}
