import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, type Input } from '@nross/contracts';
import { Context, Every, Handles, sha256, Store, type Caller, type Transaction } from '@nross/platform';
import { addDays, found, largestFile, Refusal } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { IsNull, LessThan, Repository } from 'typeorm';
import { ChangeRequest } from '../requests/request.entity';
import { isVisibleTo } from '../requests/visibility';
import { Attachment } from './attachment.entity';

/** A file's type is told by its first bytes, whatever its name claims. */
const fileTypes = [
  { mediaType: 'application/pdf', start: '%PDF-', extension: /\.pdf$/i, usual: '.pdf' },
  { mediaType: 'image/jpeg', start: '\xFF\xD8\xFF', extension: /\.jpe?g$/i, usual: '.jpg' },
  { mediaType: 'image/png', start: '\x89PNG\r\n\x1A\n', extension: /\.png$/i, usual: '.png' },
];

@Injectable()
export class AttachmentsService {
  constructor(
    @InjectRepository(Attachment) private readonly attachments: Repository<Attachment>,
    @InjectRepository(ChangeRequest) private readonly requests: Repository<ChangeRequest>,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  @Handles(api.uploadAttachment)
  upload({ fileName: given, base64 }: Input<typeof api.uploadAttachment>, actor: Caller) {
    const field = 'base64';
    const content = Buffer.from(base64, 'base64');
    if (/[^A-Za-z0-9+/=\r\n]/.test(base64))
      throw new Refusal('invalid-input', 'This is not base64.', { field });
    if (content.length > largestFile)
      throw new Refusal('too-large', 'An attachment may be 10 MB at most.', { field });
    const type = fileTypes.find(({ start }) => content.toString('latin1', 0, start.length) === start);
    if (!type)
      throw new Refusal('unsupported-type', 'An attachment must be a PDF, JPEG or PNG file.', { field });

    const name = given.replace(/.*[/\\]/, '');
    const fileName = type.extension.test(name) ? name : name + type.usual;
    const facts = {
      id: randomUUID(),
      fileName,
      mediaType: type.mediaType,
      size: content.length,
      sha256: sha256(content),
    };
    return this.store.transaction({ actor }, async (tx) => {
      await tx.db.insert(Attachment, { ...facts, content, uploadedBy: actor.id, uploadedAt: tx.now });
      await tx.publish('attachment.uploaded', {
        summary: `${actor.name} uploaded ${fileName}.`,
        participantId: actor.participantId,
        details: facts,
      });
      return facts;
    });
  }

  @Handles(api.downloadAttachment)
  async download({ attachmentId: id }: Input<typeof api.downloadAttachment>, caller: Caller) {
    const row = await this.attachments.createQueryBuilder('a').addSelect('a.content').where({ id }).getOne();
    const request = row?.requestId ? await this.requests.findOneBy({ id: row.requestId }) : null;
    const visible = request ? isVisibleTo(caller, request) : row?.uploadedBy === caller.id;
    const { fileName, mediaType, content } = found(visible ? row : null, 'attachment');
    return { fileName, mediaType, base64: content.toString('base64') };
  }

  /** Makes these the attachments of a request. Each must be the submitter's own upload, or the request's already. */
  async attach(requestId: string, ids: string[], { db, cause }: Transaction): Promise<void> {
    await db.update(Attachment, { requestId }, { current: false });
    for (const [index, id] of ids.entries()) {
      const usable = [
        { id, requestId },
        { id, requestId: IsNull(), uploadedBy: cause.actor?.id ?? id },
      ];
      const { affected } = await db
        .createQueryBuilder()
        .update(Attachment)
        .set({ requestId, current: true })
        .where(usable)
        .execute();
      if (!affected)
        throw new Refusal('invalid-input', 'You have no such unused upload. Upload the file again.', {
          field: `attachmentIds.${index}`,
        });
    }
  }

  currentOf(requestId: string): Promise<Attachment[]> {
    return this.attachments.find({ where: { requestId, current: true }, order: { uploadedAt: 'ASC' } });
  }

  @Every(3600)
  async discardUnused(): Promise<void> {
    await this.attachments.delete({
      requestId: IsNull(),
      uploadedAt: LessThan(addDays(this.context.now(), -1)),
    });
  }
}
