export const botPageMethods = [] as const
