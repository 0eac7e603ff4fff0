import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** @param {string[]} files */
export const packagesOf = (files) =>
  [...new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []))].sort();

/** @param {string} folder */
export function licenceOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  const text =
    texts.join('\n\n') || `By ${author?.name ?? author ?? 'its authors'}. The package holds no licence file.`;
  return `## ${name} ${version} (${license})\n\n${text}\n`;
}
