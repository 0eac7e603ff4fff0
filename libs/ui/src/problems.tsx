import { Alert, List, Stack, Text } from '@mantine/core';
import { Refusal, type FieldError, type Problem } from '@nross/policy';
import { useEffect, useRef, type ReactNode } from 'react';

export function problemOf(error: unknown): Problem {
  if (error instanceof Refusal) return error.problem;
  return new Refusal(
    'unavailable',
    'There was no answer. Check your connection, and that your e-token is inserted.',
  ).problem;
}

export function withClause(text: string, clause: string | undefined): string {
  return clause ? `${text} (Policy ${clause})` : text;
}

const messagesOf = (errors: FieldError[]) => [
  ...new Set(errors.map(({ message, clause }) => withClause(message, clause))),
];

/** "This is required" says nothing away from its field. */
function summaryOf(errors: FieldError[]): string[] {
  const others = errors.filter(({ message }) => message !== 'This is required.');
  const missing = errors.length - others.length;
  const count = missing === 1 ? 'One answer is missing.' : `${missing} answers are missing.`;
  return [...(missing > 0 ? [count] : []), ...messagesOf(others)];
}

/** A problem's messages by field. One about an entry of a list is also filed under the list. */
export function errorsByField(error: unknown): Record<string, string> {
  const errors = problemOf(error).errors ?? [];
  const fields = errors.flatMap(({ field }) => [field, field.replace(/\.\d+$/, '')]);
  const within = (field: string) =>
    errors.filter((one) => [one.field, one.field.replace(/\.\d+$/, '')].includes(field));
  return Object.fromEntries(fields.map((field) => [field, messagesOf(within(field)).join(' ')]));
}

/** Says what was refused, by which clause, and what to do. `takesFocus` suits the answer to a person's action. */
export function ProblemAlert({
  error,
  takesFocus,
  children,
}: {
  error: unknown;
  takesFocus?: boolean;
  children?: ReactNode;
}) {
  const alert = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (takesFocus) alert.current?.focus();
  }, [error, takesFocus]);
  if (!error) return null;

  const { title, detail, clause, remedy, errors = [] } = problemOf(error);
  const [first = withClause(detail, clause), ...more] = summaryOf(errors);
  return (
    <Alert ref={alert} tabIndex={-1} color="red" variant="outline" bg="red.0" title={title}>
      <Stack gap={6} align="flex-start">
        {more.length === 0 ? (
          <Text size="sm">{first}</Text>
        ) : (
          <List size="sm">
            {[first, ...more].map((message) => (
              <List.Item key={message}>{message}</List.Item>
            ))}
          </List>
        )}
        <Text size="sm">{remedy}</Text>
        {children}
      </Stack>
    </Alert>
  );
}
