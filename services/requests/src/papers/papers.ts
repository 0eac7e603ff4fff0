import { Injectable } from '@nestjs/common';
import { api, type Input } from '@nross/contracts';
import { Handles, Store, type Caller } from '@nross/platform';
import { found } from '@nross/policy';
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { RequestViews } from '../requests/request-views';
import { subjectsOf } from '../requests/request.entity';
import { papersOf } from './catalogue';

@Injectable()
export class Papers {
  constructor(
    private readonly store: Store,
    private readonly views: RequestViews,
  ) {}

  @Handles(api.getPaper)
  async get({ requestId, paper, userId }: Input<typeof api.getPaper>, caller: Caller) {
    const request = await this.views.visible(requestId, caller);
    const papers = papersOf(request, await subjectsOf(this.store.db, requestId));
    const { title } = found(
      papers.find((one) => one.paper === paper && one.userId === (userId ?? null)),
      'paper',
    );
    const pdf = new PDFDocument({ size: 'A4' }).text(`${title} ${request.reference}`);
    pdf.end();
    const base64 = (await buffer(pdf)).toString('base64');
    return { fileName: `${request.reference}-${paper}.pdf`, mediaType: 'application/pdf', base64 };
  }
}
