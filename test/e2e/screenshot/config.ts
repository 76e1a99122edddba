import { defineConfig } from '@playwright/test'
import suite from '../../../playwright.config'

export default defineConfig(suite, {
  testDir: '.',
  testMatch: 'readme.ts',
  outputDir: '../../../test-results',
  reporter: 'list',
})
