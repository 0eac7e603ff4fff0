import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, type Input } from '@nross/contracts';
import { fingerprintOf, keyFingerprintOf } from '@nross/pki';
import { Handles, Transaction } from '@nross/platform';
import { fullName } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { Any, Repository } from 'typeorm';
import { Certificate } from '../certificates/certificate.entity';
import { CertificatesService } from '../certificates/certificates.service';
import { CustodyService } from '../tokens/custody.service';
import { StockService } from '../tokens/stock.service';
import { Token } from '../tokens/token.entity';

/** Takes over the tokens and certificates of the system that was in use before. */
@Injectable()
export class AdoptionService {
  constructor(
    @InjectRepository(Token) private readonly tokens: Repository<Token>,
    @InjectRepository(Certificate) private readonly certificates: Repository<Certificate>,
    private readonly registry: CertificatesService,
    private readonly stock: StockService,
    private readonly custody: CustodyService,
  ) {}

  @Handles(activities.surveyTokens)
  async survey({ tokenSerials, serials, keyFingerprints }: Input<typeof activities.surveyTokens>) {
    return {
      tokens: await this.tokens.findBy({ serial: Any(tokenSerials) }),
      certificates: await this.certificates.findBy([
        { serial: Any(serials) },
        { keyFingerprint: Any(keyFingerprints) },
      ]),
    };
  }

  /** A token that is its holder's already is skipped, so an interrupted move can be run again. */
  @Handles(activities.adoptTokens)
  async adopt({ tokens }: Input<typeof activities.adoptTokens>, tx: Transaction) {
    for (const { holder, tokenSerial, model, certificate } of tokens) {
      const earlier = await tx.db.findOneBy(Token, { serial: tokenSerial });
      if (earlier?.holderId === holder.userId) continue;
      if (!earlier) await this.stock.insert([{ serial: tokenSerial, model }], tx);

      const own = certificate && new X509Certificate(certificate.pem);
      if (certificate && own) {
        const issuer = {
          id: fingerprintOf(new X509Certificate(certificate.issuer)),
          chain: [certificate.issuer],
        };
        await this.registry.register(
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
      const holderName = fullName(holder);
      const { participantId, participantName, userId: holderId } = holder;
      await this.custody.move(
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
