import { Container, Group, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { Fragment, useEffect, useId, useRef, type ReactNode } from 'react';
import icon from './icon.svg';
import { Tag } from './tag';

export function Brand({ name, sandbox }: { name: string; sandbox: boolean | undefined }) {
  return (
    <div className="brand">
      <img src={icon} alt="" width={28} height={28} />
      {name}
      {sandbox && <Tag tone="warning">Sandbox</Tag>}
    </div>
  );
}

/** The frame of a page that has no navigation. */
export function Frame({ brand, width, children }: { brand: ReactNode; width: number; children: ReactNode }) {
  return (
    <>
      <Group component="header" className="banner" h={60} px="md">
        {brand}
      </Group>
      <Container component="main" size={width} py="xl">
        {children}
      </Container>
    </>
  );
}

interface Headed {
  title: string;
  lead?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

/** A page takes the focus when it opens, so that a keyboard or a screen reader starts from its heading. */
export function Page({ title, lead, actions, children }: Headed) {
  const heading = useRef<HTMLHeadingElement>(null);
  useDocumentTitle(`${title} · NRoSS Access`);
  useEffect(() => {
    heading.current?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }, [title]);
  return (
    <Stack gap="lg">
      <Group justify="space-between" align="flex-start">
        <Stack gap={4} flex="1 1 18rem" miw={0}>
          <Title order={1} ref={heading} tabIndex={-1}>
            {title}
          </Title>
          {lead && (
            <Text component="div" c="dimmed">
              {lead}
            </Text>
          )}
        </Stack>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </Stack>
  );
}

export function Card({ title, lead, actions, children }: Headed) {
  const id = useId();
  return (
    <Stack component="section" className="card" gap="md" aria-labelledby={id}>
      <Group justify="space-between" align="flex-start" gap="xs">
        <div>
          <Title order={2} id={id}>
            {title}
          </Title>
          {lead && <Quiet>{lead}</Quiet>}
        </div>
        {actions && (
          <Group gap="xs" fz="sm">
            {actions}
          </Group>
        )}
      </Group>
      {children}
    </Stack>
  );
}

export function Quiet({ children }: { children: ReactNode }) {
  return (
    <Text component="div" size="sm" c="dimmed">
      {children}
    </Text>
  );
}

/** Labelled values. Those that are missing are left out. */
export function Facts({ of }: { of: Record<string, ReactNode> }) {
  const known = Object.entries(of).filter(
    ([, value]) => value !== undefined && value !== null && value !== false,
  );
  return (
    <dl className="facts">
      {known.map(([label, value]) => (
        <Fragment key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
