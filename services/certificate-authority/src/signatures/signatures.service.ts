import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, lookups, type Input } from '@nross/contracts';
import { signerOf, UnreadableInput } from '@nross/pki';
import { Context, Handles, Peers, sha256, Store, type Caller } from '@nross/platform';
import { certificateAdmits, found, participantAdmits, Refusal, type Verdict } from '@nross/policy';
import { Repository } from 'typeorm';
import { Certificate } from '../certificates/certificate.entity';

/** Says who signed a message (B.4.2). */
@Injectable()
export class SignaturesService {
  constructor(
    @InjectRepository(Certificate) private readonly certificates: Repository<Certificate>,
    private readonly store: Store,
    private readonly context: Context,
    private readonly peers: Peers,
  ) {}

  /** The certificate is judged as it stands now. A signature's own time is only the signer's word. */
  @Handles(api.verifySignature)
  async verify(input: Input<typeof api.verifySignature>, actor: Caller) {
    const message = Buffer.from(input.message, 'base64');
    const signer = readSigner(message, Buffer.from(input.signature, 'base64'));
    const certificate = await this.certificates.findOneBy({
      serial: signer.serialNumber,
      pem: signer.toString(),
    });
    if (!certificate)
      throw new Refusal('signature-refused', 'The signer’s certificate is not in BTr’s registry.', {
        field: 'signature',
      });

    const { serial, userId, participantId, username, holderName: name, participantName } = certificate;
    const problem = (await this.whyNotGood(certificate))?.problem;
    await this.store.transaction({ actor }, (tx) =>
      tx.publish('signature.verified', {
        summary: `A message signed by ${name} was verified. ${problem?.detail ?? 'The certificate is good.'}`,
        clause: 'B.4.2',
        userId,
        participantId,
        details: { serial, good: !problem, sha256: sha256(message) },
      }),
    );
    return { signer: { name, username, participantName, serial }, good: !problem, problem: problem ?? null };
  }

  private async whyNotGood({
    serial,
    userId,
    participantId,
    revokedAt,
    notAfter,
  }: Certificate): Promise<Verdict> {
    if (revokedAt) return certificateAdmits('revoked');
    if (notAfter <= this.context.now()) return certificateAdmits('expired');
    const [account, participant] = await Promise.all([
      this.peers.ask(lookups.findUser, { userId }),
      this.peers.ask(lookups.findParticipant, { participantId }),
    ]);
    const admission = account?.user.certificate;
    return (
      certificateAdmits(admission?.serial === serial ? admission.state : 'revoked') ??
      participantAdmits(found(participant, 'participant')) ??
      // The issuer may have a copy of the key, but has never seen the password that a login takes.
      (account?.certificateUsed === false
        ? new Refusal('token-not-used', 'Its holder has not yet logged in with this certificate.')
        : undefined)
    );
  }
}

function readSigner(message: Buffer, signature: Buffer) {
  try {
    return signerOf(message, signature);
  } catch (error) {
    throw error instanceof UnreadableInput
      ? new Refusal('signature-refused', error.message, { field: 'signature' })
      : error;
  }
}
