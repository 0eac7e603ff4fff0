import { Button, Modal, type ButtonProps } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactNode } from 'react';

interface Props extends Omit<ButtonProps, 'children'> {
  label: string;
  title?: string;
  /** Whom or what it concerns, where a page has several such buttons. */
  about?: string;
  /** Made afresh each time the dialog opens. */
  children: (close: () => void) => ReactNode;
}

export function DialogButton({ label, title = label, about, children, ...button }: Props) {
  const [opened, { open, close }] = useDisclosure();
  return (
    <>
      <Button {...button} onClick={open} aria-label={about && `${label}: ${about}`}>
        {label}
      </Button>
      <Dialog opened={opened} onClose={close} title={about ? `${title}: ${about}` : title}>
        {opened && children(close)}
      </Dialog>
    </>
  );
}

export function Dialog({
  title,
  children,
  onClose,
  opened,
}: {
  title: string;
  opened: boolean;
  onClose?: () => void;
  children: ReactNode;
}) {
  return (
    <Modal.Root
      opened={opened}
      onClose={() => onClose?.()}
      closeOnClickOutside={false}
      size={520}
      centered
      transitionProps={{ duration: 0 }}
    >
      <Modal.Overlay />
      <Modal.Content>
        <Modal.Header role="presentation">
          <Modal.Title>{title}</Modal.Title>
          {onClose && <Modal.CloseButton aria-label="Close" />}
        </Modal.Header>
        <Modal.Body>{children}</Modal.Body>
      </Modal.Content>
    </Modal.Root>
  );
}
