// Generates the console's API types from the OpenAPI document.
import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import openapiTypescript, { astToString } from 'openapi-typescript';
import { build } from 'rolldown';

const contracts = resolve('.nx/contracts.mjs');
await build({
  input: 'libs/contracts/src/index.ts',
  tsconfig: 'tsconfig.base.json',
  external: ['zod', 'luxon'],
  output: { file: contracts },
});
const { apiPrefix, openApiDocument } = await import(pathToFileURL(contracts).href);

// The client's base URL holds the prefix.
const document = JSON.stringify(openApiDocument()).replaceAll(`"${apiPrefix}/`, '"/');
const types = await openapiTypescript(JSON.parse(document), { defaultNonNullable: false });
await writeFile('apps/console/src/api/schema.gen.ts', astToString(types));
