export const databasePageMethods = [] as const
