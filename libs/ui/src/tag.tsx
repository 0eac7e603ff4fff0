import type { ReactNode } from 'react';

export type Tone = 'plain' | 'good' | 'busy' | 'warning' | 'bad';

export function Tag({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }) {
  return (
    <span className="tag" data-tone={tone}>
      {children}
    </span>
  );
}
