/* The bridge's part for finding servers. */

export const findingCommands = {}

export type FindingResults = Record<never, never>

export const findingPageMethods = [] as const
