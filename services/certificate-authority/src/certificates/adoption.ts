import { Injectable } from '@nestjs/common';
import { activities, type Input } from '@nross/contracts';
import { fingerprintOf, keyFingerprintOf } from '@nross/pki';
import { Handles, Store, Transaction } from '@nross/platform';
import { X509Certificate } from 'node:crypto';
import { Any } from 'typeorm';
import { moveToken } from '../tokens/custody';
import { insertTokens } from '../tokens/stock';
import { Token } from '../tokens/token.entity';
import { Certificate } from './certificate.entity';
import { namesOf, registerCertificate } from './issuance';

/** Takes over the tokens and certificates of the system that was in use before. */
@Injectable()
export class Adoption {
  constructor(private readonly store: Store) {}

  @Handles(activities.surveyTokens)
  async survey({ tokenSerials, serials, keyFingerprints }: Input<typeof activities.surveyTokens>) {
    const { db } = this.store;
    return {
      tokens: await db.findBy(Token, { serial: Any(tokenSerials) }),
      certificates: await db.findBy(Certificate, [
        { serial: Any(serials) },
        { keyFingerprint: Any(keyFingerprints) },
      ]),
    };
  }

  /** A token that is its holder's already is passed over, so an interrupted move can be run again. */
  @Handles(activities.adoptTokens)
  async adopt({ tokens }: Input<typeof activities.adoptTokens>, tx: Transaction) {
    for (const { holder, tokenSerial, model, certificate } of tokens) {
      const earlier = await tx.db.findOneBy(Token, { serial: tokenSerial });
      if (earlier?.holderId === holder.userId) continue;
      if (!earlier) await insertTokens([{ serial: tokenSerial, model }], tx);

      const own = certificate && new X509Certificate(certificate.pem);
      if (certificate && own) {
        const issuer = {
          id: fingerprintOf(new X509Certificate(certificate.issuer)),
          chain: [certificate.issuer],
        };
        await registerCertificate(
          own,
          {
            holder,
            tokenSerial,
            issuer,
            keyFingerprint: keyFingerprintOf(own.publicKey),
            deed: 'taken over for',
          },
          tx,
        );
      }
      const { holderName, participantName } = namesOf(holder);
      const { participantId, userId: holderId } = holder;
      await moveToken(
        { serial: tokenSerial, status: 'in-stock', participantId, holderId },
        {
          status: own ? 'held' : 'spare',
          delivered: true,
          participantId,
          participantName,
          holderId,
          holderName,
          certificateSerial: own?.serialNumber ?? null,
        },
        `held by ${holderName} under the earlier system.`,
        'B.4.4.2',
        tx,
      );
    }
  }
}
