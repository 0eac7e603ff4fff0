import type { RequestKind } from '@nross/policy';
import type { ComponentType } from 'react';
import type { Schemas } from '../api/client';
import type { Circumstances, UserRules } from './circumstances';
import type { ContentDraft, FieldsProps } from './draft';

type Content = Schemas['RequestContent'];
type ContentOf<K> = Extract<Content, { kind: K }>;

/** What the address of a form may fill in. */
export type Query = Record<string, string | undefined>;

/** Where the “New request” page offers it. One about nobody belongs to no existing participant, and has its own link. */
type Offer = { about: 'users' | 'participant'; purpose: string } | { about: 'nobody' };

/** All that the console knows of a kind of request. */
export type Kind<K extends RequestKind = RequestKind> = Offer & {
  Fields: ComponentType<FieldsProps>;
  rules?: UserRules;
  blank(query: Query, circumstances: Circumstances): Omit<ContentDraft, 'kind'>;
  /** These two are for fields that people type otherwise than the API takes them. */
  toDraft?(content: ContentOf<K>, circumstances: Circumstances): ContentDraft;
  fromDraft?(draft: ContentDraft): object;
  /** Those whose initials the evaluator may correct. */
  newUsers?(content: ContentOf<K>): Schemas['NewUser'][];
  /** Its participant has no page until it is carried out. */
  createsParticipant?: boolean;
  /** The new certificate goes on the old token, which must be brought to the pickup. */
  keepsToken?: boolean;
  /** Said to whoever decides a request that cannot be undone. */
  finalWarning?: string;
};
