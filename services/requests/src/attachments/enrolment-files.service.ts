import { Injectable } from '@nestjs/common';
import { api, type Input } from '@nross/contracts';
import { Handles } from '@nross/platform';
import { readEnrolment, writeTemplate } from '@nross/sheets';

/** An enrolment file only fills in the form, which is then submitted and examined like any other. */
@Injectable()
export class EnrolmentFilesService {
  @Handles(api.previewEnrolment)
  async preview({ base64 }: Input<typeof api.previewEnrolment>) {
    const entries = await readEnrolment(Buffer.from(base64, 'base64'));
    return { users: entries.map(({ row, values }) => ({ row, ...values })) };
  }

  @Handles(api.getTemplate)
  template({ name, format }: Input<typeof api.getTemplate>) {
    return writeTemplate(name, format);
  }
}
