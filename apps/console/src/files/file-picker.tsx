import { Input } from '@mantine/core';
import { largestFile, Refusal } from '@nross/policy';
import type { ReactNode } from 'react';

export function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    if (file.size > largestFile) throw new Refusal('too-large', `${file.name} is larger than 10 MB.`);
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^[^,]*,?/, ''));
    reader.onerror = () => reject(new Refusal('invalid-input', 'The file cannot be read.'));
    reader.readAsDataURL(file);
  });
}

interface Props {
  label: string;
  description: string;
  accept: string;
  multiple?: boolean;
  error?: ReactNode;
  onPick: (files: [File, ...File[]]) => void;
}

/** It forgets what was picked, so that a corrected file of the same name can be picked again. */
export function FilePicker({ accept, multiple, onPick, ...wording }: Props) {
  return (
    <Input.Wrapper {...wording}>
      <Input
        type="file"
        variant="unstyled"
        multiple={multiple}
        accept={accept}
        onChange={({ target }) => {
          const [first, ...others] = target.files ?? [];
          if (first) onPick([first, ...others]);
          target.value = '';
        }}
      />
    </Input.Wrapper>
  );
}

export const spreadsheet = {
  description: 'Excel (.xlsx) or CSV, up to 10 MB.',
  accept: '.xlsx,.csv,.txt,.tsv',
};
