import { apiPrefix } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import type { DeskCalls } from './desk-calls';
import { probe } from './gateway-probe';
import { faultOfLibrary, findLibraries } from './libraries';
import { writeSettings } from './saved-settings';
import type { Setup } from './settings';

const invalid = (field: string, detail: string) => new Refusal('invalid-input', detail, { field });

/** The calls by which the desk's page sets it up. */
export function setupCalls({ file, saved, damage, needsLibrary, onSaved }: Setup): DeskCalls {
  const fingerprint = saved ? new X509Certificate(saved.root).fingerprint256 : null;
  return {
    getDesk: () => ({
      gateway: saved?.gateway ?? null,
      signsFor: saved?.signsFor ?? [],
      setup: {
        file,
        damage: damage ?? null,
        fingerprint,
        library: saved?.library ?? null,
        libraries: needsLibrary ? findLibraries() : null,
      },
    }),

    async readRoot({ gateway }) {
      const { subject, fingerprint256 } = await rootOf(gateway);
      return { name: /^CN=(.*)$/m.exec(subject)?.[1] ?? subject, fingerprint: fingerprint256 };
    },

    async saveSettings({ gateway, signsFor, ...chosen }, _, reply) {
      const library = needsLibrary ? chosen.library : saved?.library;
      const fault = needsLibrary && library !== saved?.library && faultOfLibrary(chosen.library);
      if (fault) throw invalid('library', fault);
      const unchanged = saved?.gateway === gateway && chosen.fingerprint === fingerprint;
      const trust = unchanged ? saved : await trustIn(gateway, chosen.fingerprint);
      await writeSettings(file, { ...trust, gateway, library, signsFor }).catch((error: unknown) => {
        throw new Refusal('unavailable', `${file} cannot be written: ${(error as Error).message}.`, {
          remedy: 'See that you may write to its folder, and save again.',
        });
      });
      reply.raw.once('close', onSaved);
      return {};
    },
  };
}

/** Nothing is trusted yet, so what comes is only a claim, until its fingerprint has been compared with the kit's. */
async function rootOf(gateway: string): Promise<X509Certificate> {
  const answer = await probe(`${gateway}/root.crt`, { rejectUnauthorized: false });
  if ('failure' in answer) throw invalid('gateway', `${gateway} cannot be reached: ${answer.failure}.`);
  if (answer.status >= 429)
    throw invalid('gateway', `${gateway} answers with status ${answer.status}. Try again shortly.`);
  try {
    return new X509Certificate(answer.body);
  } catch {
    throw invalid(
      'gateway',
      `What answers at ${gateway} serves no root certificate, as an NRoSS gateway does.`,
    );
  }
}

/** Anyone can hand out the true root, so the gateway must also hold a certificate that the desk can verify. */
async function trustIn(gateway: string, confirmed: string) {
  const certificate = await rootOf(gateway);
  if (certificate.fingerprint256 !== confirmed)
    throw invalid(
      'fingerprint',
      'The gateway’s root is not the one that you confirmed. Nothing is saved: tell BTr.',
    );
  const [url, root] = [`${gateway}${apiPrefix}/installation`, certificate.toString()];
  const answer = await probe(url, { ca: root });
  if (!('failure' in answer)) return { root, publicCertificate: false };
  if (answer.untrusted && !('failure' in (await probe(url, {})))) return { root, publicCertificate: true };
  throw invalid('gateway', `${gateway} cannot be trusted: ${answer.failure}.`);
}
