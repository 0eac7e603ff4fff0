import { Tag } from '@nross/ui';
import type { Task } from '../api/client';
import { timeOf } from '../time';

export function Due({ task: { dueAt } }: { task: Task }) {
  return (
    <>
      <span className="nowrap">{timeOf(dueAt)}</span>{' '}
      {new Date(dueAt) < new Date() && <Tag tone="bad">Overdue</Tag>}
    </>
  );
}
