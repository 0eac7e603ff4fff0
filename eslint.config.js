import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const libraries = ['layer:policy', 'layer:contracts', 'layer:lib'];
const composed = [...libraries, 'layer:service', 'layer:workflows'];

/** Imports point down. No service imports another, and only the installation composes them. */
const depConstraints = [
  {
    sourceTag: 'layer:policy',
    onlyDependOnLibsWithTags: [],
    allowedExternalImports: ['luxon', 'fast-check', '@jest/globals'],
  },
  {
    sourceTag: 'layer:contracts',
    onlyDependOnLibsWithTags: ['layer:policy'],
    allowedExternalImports: ['zod', '@jest/globals'],
  },
  { sourceTag: 'layer:lib', onlyDependOnLibsWithTags: libraries },
  { sourceTag: 'layer:service', onlyDependOnLibsWithTags: libraries },
  { sourceTag: 'layer:workflows', onlyDependOnLibsWithTags: libraries },
  { sourceTag: 'layer:app', onlyDependOnLibsWithTags: libraries },
  { sourceTag: 'layer:installation', onlyDependOnLibsWithTags: composed },
  { sourceTag: 'layer:sandbox', onlyDependOnLibsWithTags: [...libraries, 'layer:installation'] },
  { sourceTag: 'layer:cli', onlyDependOnLibsWithTags: ['*'] },
  { sourceTag: 'layer:tests', onlyDependOnLibsWithTags: ['*'] },
];

/** Small commands load these when they run, and the servers load them at start. */
const loadedOnDemand = ['@nross/installation', '@nross/pki', '@nross/sheets', '@nross/token'];

export default defineConfig(
  { ignores: ['dist', '.nx', '.tools', 'coverage', '**/*.gen.ts'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        { depConstraints, checkDynamicDependenciesExceptions: loadedOnDemand },
      ],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['**/*.{test,spec}.ts', 'tests/**'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      // Nest and Node describe plain option objects and sockets with classes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['**/*.tsx'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  { files: ['**/*.{test,spec}.ts', 'tests/**/*.ts'], extends: [typescript.configs.recommended] },
);
