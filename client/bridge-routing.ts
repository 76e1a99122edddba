export const routingPageMethods = [] as const
