import type { RequestKind } from '@nross/policy';
import { filledIn } from '@nross/ui';
import type { ChangeRequest, Schemas } from '../api/client';
import type { Circumstances } from '../kinds/circumstances';
import type { ContentDraft, Draft } from '../kinds/draft';
import type { Query } from '../kinds/kind';
import { kindOf, kinds } from '../kinds/kinds';

const withContent = (content: ContentDraft): Draft => ({
  content,
  remarks: '',
  attachments: [],
  paper: {
    signedBy: '',
    checks: { information: false, approvingAuthorities: false, participantStatus: false },
  },
});

export function blankDraft(kind: RequestKind, circumstances: Circumstances, query: Query): Draft {
  return withContent({ kind, ...kinds[kind].blank(query, circumstances) });
}

export function draftOf(
  { content, remarks, attachments }: ChangeRequest,
  circumstances: Circumstances,
): Draft {
  const draft = kindOf(content).toDraft?.(content, circumstances) ?? (content as ContentDraft);
  return { ...withContent(draft), remarks: remarks ?? '', attachments };
}

/** The draft as the API takes it. It may be incomplete: the server says what is missing. */
export function formOf({ content: draft, remarks, attachments, paper }: Draft, onPaper: boolean) {
  const content = { ...draft, ...kinds[draft.kind].fromDraft?.(draft) } as Schemas['RequestContentInput'];
  return filledIn({
    content,
    remarks,
    attachmentIds: attachments.map(({ id }) => id),
    ...(onPaper && { paper }),
  });
}
