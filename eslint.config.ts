import js from '@eslint/js'
import vue from 'eslint-plugin-vue'
import { defineConfig, globalIgnores } from 'eslint/config'
import ts from 'typescript-eslint'
import vueParser from 'vue-eslint-parser'
import { boundaries } from './scripts/lint/boundaries'
import { typedParser } from './scripts/lint/typed-parser'

export default defineConfig(
  globalIgnores(['out', 'dist', 'test-results', 'parlor-data']),
  js.configs.recommended,
  ts.configs.recommended,
  {
    rules: {
      // The compiler knows each side's globals.
      'no-undef': 'off',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['**/*.{ts,vue}'],
    ignores: ['test/**'],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: {
      parser: typedParser,
      parserOptions: {
        project: ['./tsconfig.node.json', './tsconfig.web.json'],
        extraFileExtensions: ['.vue'],
      },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      '@typescript-eslint/no-import-type-side-effects': 'error',
    },
  },
  {
    files: ['**/*.vue'],
    extends: [vue.configs['flat/recommended-error']],
    languageOptions: { parser: vueParser, parserOptions: { parser: typedParser } },
    rules: {
      ...vue.configs['no-layout-rules'].rules,
      'vue/block-lang': ['error', { script: { lang: 'ts' } }],
      'vue/no-v-html': 'error',
      // Words belong in the feature's words.ts.
      'vue/no-bare-strings-in-template': [
        'error',
        {
          attributes: {
            '/.+/': [
              'title',
              'label',
              'text',
              'hint',
              'detail',
              'lead',
              'alt',
              'placeholder',
              'aria-label',
              'aria-description',
            ],
          },
        },
      ],
      // An optional prop's type already says that it may be undefined.
      'vue/require-default-prop': 'off',
    },
  },
  {
    // Only vue-tsc can see into an imported component; to ESLint each one is `any`.
    files: ['renderer/**/*.{ts,vue}'],
    rules: {
      '@typescript-eslint/no-unsafe-argument': 'off',
      '@typescript-eslint/no-unsafe-assignment': 'off',
      '@typescript-eslint/no-unsafe-call': 'off',
      '@typescript-eslint/no-unsafe-member-access': 'off',
      '@typescript-eslint/no-unsafe-return': 'off',
      '@typescript-eslint/no-redundant-type-constituents': 'off',
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      // Playwright and Vitest read a fixture's needs from its first parameter, even an empty one.
      'no-empty-pattern': 'off',
    },
  },
  boundaries,
)
